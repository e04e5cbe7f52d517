package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.slam.Mapper;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every {@link Mapper} must do, on a map of 256-bit descriptors. Extend it in a test class. */
@ExtendWith(StatesRule.class)
public abstract class MapperContract {
    private static final double NOISE = 0.01;

    protected MapperContract() {}

    /** A new, empty one. */
    protected abstract MapStore mapStore();

    protected abstract Mapper mapper(MapStore store, CameraModel camera);

    private Mapper afterTheLastKeyframe(MapStore store) {
        Mapper mapper = mapper(store, Views.CAMERA);
        mapper.update(List.of(store.keyframe(store.keyframeCount() - 1)));
        mapper.settle();
        return mapper;
    }

    @Test
    void makesANoisyMapBetterAndKeepsItsOriginAndItsLandmarks() {
        MapStore store = Courtyard.mapped(mapStore(), NOISE);
        double before = Courtyard.error(store);
        int landmarks = store.landmarks().length;
        afterTheLastKeyframe(store);
        assertThat(Courtyard.error(store)).isLessThan(before / 2);
        assertThat(Samples.gap(store.worldFromKeyframe(0), Similarity.IDENTITY)).isLessThan(1e-6);
        assertThat(store.landmarks()).hasSizeGreaterThan(landmarks * 3 / 4);
    }

    @Test
    void leavesNoWorkOnceItHasSettledAndGivesOneAnswer() {
        MapStore store = Courtyard.mapped(mapStore(), NOISE);
        afterTheLastKeyframe(store).settle();
        MapStore twin = Courtyard.mapped(mapStore(), NOISE);
        afterTheLastKeyframe(twin);
        assertThat(Samples.poses(store)).isEqualTo(Samples.poses(twin));
    }

    @Test
    void bearsAnEmptyMapAndALoneKeyframe() {
        MapStore store = mapStore();
        Mapper mapper = mapper(store, Views.CAMERA);
        mapper.update(List.of());
        mapper.settle();
        store.startMap(Samples.frame(0), new Courtyard().features(Pose.IDENTITY));
        afterTheLastKeyframe(store);
        assertThat(Samples.gap(store.worldFromKeyframe(0), Similarity.IDENTITY)).isLessThan(1e-9);
    }
}
