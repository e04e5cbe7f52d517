package dev.loupe.maps;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.MapStoreContract;
import dev.loupe.testkit.Samples;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RelativeStoreTest extends MapStoreContract {
    @Override
    protected MapStore mapStore() {
        return new RelativeStore();
    }

    @Test
    void aWindowReachesAcrossALoopAtOnceAtTheLoopsScale() {
        Samples samples = new Samples(1);
        Pose step = new Pose(Rotation.exp(new Vec3(0, 0.1, 0)), new Vec3(0, 0, 1));
        MapStore store = mapStore();
        store.addLandmark(store.startMap(Samples.frame(0), samples.features(5)), 0, samples.vector(5));
        IntStream.range(0, 11)
                .forEach(parent -> store.addKeyframe(Samples.frame(parent + 1), samples.features(5), parent, step));
        Similarity newFromOld = new Similarity(Rotation.IDENTITY, new Vec3(0.1, 0, 0), 0.5);
        Vec3 oldPoint = store.pointInWorld(0);
        store.link(new Link(11, 0, newFromOld, Link.Kind.LOOP));
        Window window = store.window(11, 4, 0);
        assertThat(IntStream.range(0, window.keyframeCount()).map(window::keyframe))
                .containsExactly(11, 0, 1, 10);
        assertThat(Samples.gap(window.windowFromKeyframe(2), newFromOld.times(step.toSimilarity())))
                .isLessThan(1e-9);
        assertThat(IntStream.range(0, window.landmarkCount())
                        .filter(i -> window.landmark(i) == 0)
                        .mapToObj(window::point))
                .singleElement()
                .matches(point -> point.distanceTo(newFromOld.apply(oldPoint)) < 1e-9);
        assertThat(store.update(window.refined(window::cameraFromWindow, window::point)))
                .isTrue();
        assertThat(Samples.gap(store.links(11).get(1).aFromB(), newFromOld)).isLessThan(1e-9);
        assertThat(store.pointInWorld(0).distanceTo(oldPoint)).isLessThan(1e-9);
    }
}
