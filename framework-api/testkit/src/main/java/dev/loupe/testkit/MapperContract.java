package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.slam.Mapper;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What every {@link Mapper} must do, on a map of 256-bit descriptors. Extend it in a test class. */
public abstract class MapperContract {
    protected MapperContract() {}

    /** A new, empty one. */
    protected abstract MapStore mapStore();

    protected abstract Mapper mapper(MapStore store, CameraModel camera);

    private MapStore noisy() {
        MapStore store = mapStore();
        new Courtyard().map(store, 0, 1, 0.01, point -> true);
        return store;
    }

    private Mapper afterTheLastKeyframe(MapStore store) {
        Mapper mapper = mapper(store, Views.CAMERA);
        mapper.update(List.of(store.keyframe(store.keyframeCount() - 1)));
        mapper.settle();
        return mapper;
    }

    private static List<Similarity> poses(MapView map) {
        return IntStream.range(0, map.keyframeCount())
                .mapToObj(map::worldFromKeyframe)
                .toList();
    }

    @Test
    void makesANoisyMapBetterAndKeepsItsOriginAndItsLandmarks() {
        MapStore store = noisy();
        double before = Courtyard.error(store);
        int landmarks = store.landmarks().length;
        afterTheLastKeyframe(store);
        assertThat(Courtyard.error(store)).isLessThan(before / 2);
        assertThat(Samples.gap(store.worldFromKeyframe(0), Similarity.IDENTITY)).isLessThan(1e-6);
        assertThat(store.landmarks()).hasSizeGreaterThan(landmarks * 3 / 4);
    }

    @Test
    void leavesNoWorkOnceItHasSettledAndGivesOneAnswer() {
        MapStore store = noisy();
        afterTheLastKeyframe(store).settle();
        MapStore twin = noisy();
        afterTheLastKeyframe(twin);
        assertThat(poses(store)).isEqualTo(poses(twin));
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
