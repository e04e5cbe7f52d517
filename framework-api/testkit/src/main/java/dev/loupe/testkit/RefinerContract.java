package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.Refiner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every {@link Refiner} must do, on a saved map of 256-bit descriptors with no pictures. */
@ExtendWith(StatesRule.class)
public abstract class RefinerContract {
    private static final double NOISE = 0.01;

    /** A saved map's recording, whose user stops after some reports of progress. */
    private static final class Saved implements Refiner.Recording {
        private final List<Loop> loops = new ArrayList<>();
        private int patience;

        Saved(int patience) {
            this.patience = patience;
        }

        @Override
        public List<FramePose> poses() {
            return List.of();
        }

        @Override
        public List<Integer> lostFrames() {
            return List.of();
        }

        @Override
        public Frame lostFrame(int index) {
            throw new AssertionError("frame " + index + " is not lost");
        }

        @Override
        public Optional<Frame> picture(int keyframe) {
            return Optional.empty();
        }

        @Override
        public Optional<CameraModel> camera(int keyframe) {
            return Optional.of(Views.CAMERA);
        }

        @Override
        public void place(FramePose pose) {
            throw new AssertionError("there is no frame " + pose.frame());
        }

        @Override
        public void closed(Loop loop) {
            loops.add(loop);
        }

        @Override
        public boolean proceed(String step, double share) {
            assertThat(step).isNotBlank();
            assertThat(share).isBetween(0.0, 1.0);
            return --patience >= 0;
        }
    }

    protected RefinerContract() {}

    /** A new, empty one. */
    protected abstract MapStore mapStore();

    protected abstract Refiner refiner(MapStore store, CameraModel camera);

    @Test
    void makesANoisyMapBetterAndKeepsItsLandmarks() {
        MapStore store = Courtyard.mapped(mapStore(), NOISE);
        double before = Courtyard.error(store);
        int landmarks = store.landmarks().length;
        refiner(store, Views.CAMERA).refine(new Saved(Integer.MAX_VALUE));
        assertThat(Courtyard.error(store)).isLessThan(before / 2);
        assertThat(store.landmarks()).hasSizeGreaterThan(landmarks * 3 / 4);
    }

    @Test
    void keepsTwoPlacesApart() {
        MapStore store = Courtyard.mapped(mapStore(), NOISE);
        int second = new Courtyard().map(store, 0, 1, 0, point -> false);
        Saved recording = new Saved(Integer.MAX_VALUE);
        refiner(store, Views.CAMERA).refine(recording);
        assertThat(store.mapOf(second)).isEqualTo(second);
        assertThat(recording.loops).isEmpty();
    }

    @Test
    void stopsAtAnyPointWhenAskedAndLeavesTheMapWhole() {
        for (int patience = 0; patience < 30; patience += 3) {
            MapStore store = Courtyard.mapped(mapStore(), NOISE);
            Saved recording = new Saved(patience);
            refiner(store, Views.CAMERA).refine(recording);
            assertThat(recording.patience)
                    .as("it shows progress, and hardly goes on once refused")
                    .isBetween(-2, patience - 1);
            assertThat(Courtyard.error(store)).isLessThan(10 * NOISE);
            assertThat(Arrays.stream(store.landmarks()))
                    .isNotEmpty()
                    .allMatch(id -> store.pointInWorld(id).isFinite());
        }
    }

    @Test
    void bearsAnEmptyMapAndALoneKeyframe() {
        MapStore store = mapStore();
        refiner(store, Views.CAMERA).refine(new Saved(Integer.MAX_VALUE));
        store.startMap(Samples.frame(0), new Courtyard().features(Pose.IDENTITY));
        refiner(store, Views.CAMERA).refine(new Saved(Integer.MAX_VALUE));
        assertThat(Samples.gap(store.worldFromKeyframe(0), Similarity.IDENTITY)).isLessThan(1e-9);
    }
}
