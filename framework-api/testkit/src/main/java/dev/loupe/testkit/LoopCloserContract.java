package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopCloser;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every {@link LoopCloser} must do, on a map of 256-bit descriptors. Extend it in a test class. */
@ExtendWith(StatesRule.class)
public abstract class LoopCloserContract {
    private static final int SECOND = Courtyard.KEYFRAMES;
    private static final double START = 0.3;

    protected LoopCloserContract() {}

    /** A new, empty one. */
    protected abstract MapStore mapStore();

    protected abstract LoopCloser loopCloser(MapStore store, CameraModel camera);

    /** Makes two maps with different units, and offers each keyframe of the second the one beside it in the first. */
    private List<Loop> revisit(MapStore store, Predicate<Vec3> alike) {
        Courtyard courtyard = new Courtyard();
        courtyard.map(store, 0, 1, 0, point -> true);
        courtyard.map(store, START, 2, 0, alike);
        LoopCloser closer = loopCloser(store, Views.CAMERA);
        List<Loop> loops = new ArrayList<>();
        for (int id = 0; id < store.keyframeCount(); id++) {
            Keyframe keyframe = store.keyframe(id);
            boolean offered = id >= SECOND && closer.eligible(keyframe).test(id - SECOND);
            LoopCandidate beside = new LoopCandidate(id - SECOND, 1, Matches.NONE);
            closer.close(keyframe, offered ? List.of(beside) : List.of()).ifPresent(loops::add);
        }
        closer.finish();
        return loops;
    }

    @Test
    void joinsTwoVisitsOfOnePlaceInOneFrameAndScale() {
        MapStore store = mapStore();
        assertThat(revisit(store, point -> true))
                .isNotEmpty()
                .allMatch(loop -> loop.keyframe() >= SECOND && loop.matchedKeyframe() < SECOND);
        int last = store.keyframeCount() - 1;
        assertThat(store.mapOf(last)).isZero();
        assertThat(Samples.gap(store.worldFromKeyframe(last).rigid(), Courtyard.pose(START + last - SECOND)))
                .isLessThan(0.05);
    }

    @Test
    void doesNotTrustACandidateThatGeometryRefutes() {
        for (Predicate<Vec3> alike : List.<Predicate<Vec3>>of(point -> false, point -> point.x() < -1)) {
            MapStore store = mapStore();
            assertThat(revisit(store, alike)).isEmpty();
            assertThat(store.mapOf(SECOND)).isEqualTo(SECOND);
        }
    }

    @Test
    void aKeyframeAndItsNeighbourAreNoLoop() {
        MapStore store = Courtyard.mapped(mapStore(), 0);
        IntPredicate eligible = loopCloser(store, Views.CAMERA).eligible(store.keyframe(SECOND - 1));
        assertThat(IntStream.of(SECOND - 2, SECOND - 1).filter(eligible)).isEmpty();
    }
}
