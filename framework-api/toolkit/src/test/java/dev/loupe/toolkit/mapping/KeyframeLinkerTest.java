package dev.loupe.toolkit.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.feature.Matches;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.Samples;
import dev.loupe.toolkit.FlatStore;
import dev.loupe.toolkit.Wall;
import org.junit.jupiter.api.Test;

class KeyframeLinkerTest {
    private final Wall wall = new Wall();
    private final FlatStore store = wall.keyframes(4);
    private final KeyframeLinker linker = new KeyframeLinker(store);

    @Test
    void linkingExtendsMergesAndMakesLandmarks() {
        wall.map(store, 0, 0, 1);
        wall.map(store, 1, 0, 1);
        wall.map(store, 1, 2, 3);
        wall.map(store, 2, 1, 2);
        assertThat(Covisibility.of(store, 1)).containsExactly(entry(0, 2), entry(2, 1));
        assertThat(linker.link(KeyframeFeatures.of(store, 1), KeyframeFeatures.of(store, 2), Wall.MATCHER, 10))
                .isEqualTo(Wall.POINTS - 1);
        assertThat(Covisibility.of(store, 1)).containsExactly(entry(0, 2), entry(2, Wall.POINTS), entry(3, 1));
        assertThat(store.landmarks()).hasSize(Wall.POINTS);
        for (int point = 0; point < Wall.POINTS; point++) {
            assertThat(store.pointInWorld(store.landmarkAt(2, point)).distanceTo(wall.point(point)))
                    .isLessThan(1e-3);
        }
    }

    @Test
    void matchesThatDoNotFitThePosesChangeNothing() {
        wall.map(store, 0, 0, 1);
        wall.map(store, 1, 2, 3);
        assertThat(linker.fuse(
                        KeyframeFeatures.of(store, 1),
                        KeyframeFeatures.of(store, 2),
                        Matches.of(new int[] {1, -1, 3}),
                        10))
                .isZero();
        assertThat(store.landmarks()).containsExactly(0, 1);
    }

    @Test
    void twoBadlyPlacedLandmarksBecomeOneThatFitsAllViews() {
        for (int keyframe : new int[] {0, 2}) {
            Vec3 tooFar = Wall.pose(keyframe).inverse().apply(wall.point(0)).times(1.5);
            store.observe(store.addLandmark(keyframe, 0, tooFar), keyframe + 1, 0);
        }
        linker.fuse(KeyframeFeatures.of(store, 1), KeyframeFeatures.of(store, 2), Matches.of(new int[] {0}), 10);
        assertThat(store.observationCount(store.landmarkAt(0, 0))).isEqualTo(4);
        assertThat(store.pointInWorld(store.landmarkAt(0, 0)).distanceTo(wall.point(0)))
                .isLessThan(1e-3);
    }

    @Test
    void aTurnOnTheSpotPutsNewLandmarksAtTheScenesRange() {
        Pose turned = new Pose(Rotation.exp(new Vec3(0, 0.1, 0)), Vec3.ZERO);
        int keyframe = store.addKeyframe(Samples.frame(4), wall.seenFrom(turned), 0, turned);
        linker.fuse(KeyframeFeatures.of(store, 0), KeyframeFeatures.of(store, keyframe), Matches.of(new int[] {0}), 7);
        assertThat(store.pointInWorld(store.landmarkAt(keyframe, 0)).norm()).isCloseTo(7, within(1e-5));
    }
}
