package dev.loupe.toolkit.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Features;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.FramePose;
import dev.loupe.testkit.Samples;
import dev.loupe.toolkit.FlatStore;
import dev.loupe.toolkit.Wall;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LocalMapTest {
    private static final Pose HERE = Wall.pose(1.8);
    private final Wall wall = new Wall();
    private final FlatStore store = wall.mapped();
    private final LocalMap local = new LocalMap(store, store.window(0, 3, 0), Samples.ALL_ROUND);
    private final MapPoseEstimator estimator = new MapPoseEstimator(Wall.MATCHER, Wall.SOLVER, 10, 3, 20);

    @Test
    void aGuidedSearchFindsOnlyTheSoughtLandmarksWithinItsRadius() {
        Features seen = wall.seenFrom(HERE);
        Pose tenPixelsOff = new Pose(Rotation.exp(new Vec3(0.02, 0, 0)), Vec3.ZERO).times(HERE.inverse());
        assertThat(local.search(tenPixelsOff, seen, 5, Wall.MATCHER).size()).isZero();
        assertThat(local.search(tenPixelsOff, seen, 12, Wall.MATCHER).size()).isEqualTo(Wall.POINTS);
        assertThat(local.search(i -> i < 7, tenPixelsOff, seen, 12, Wall.MATCHER)
                        .size())
                .isEqualTo(7);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.06, 1})
    void aViewIsPosedHoweverWrongThePrediction(double radians) {
        Pose predicted = new Pose(Rotation.exp(new Vec3(radians, 0, 0)), Vec3.ZERO).times(HERE.inverse());
        LocalMap.Localization found =
                estimator.locate(local, wall.seenFrom(HERE), predicted).orElseThrow();
        assertThat(Samples.gap(found.cameraFromWindow(), HERE.inverse())).isLessThan(1e-3);
        assertThat(local.landmarksOf(found)).hasSize(Wall.POINTS).isEqualTo(found.features());
        assertThat(local.medianRange(found)).isBetween(10.0, 11.0);
    }

    @Test
    void tooFewMatchesGiveNoPose() {
        assertThat(estimator.locate(local, wall.seenFrom(HERE, i -> i < 19), HERE.inverse()))
                .isEmpty();
    }

    @Test
    void aFrameRestsOnTheNearestKeyframeOrBecomesOne() {
        Features seen = wall.seenFrom(HERE);
        LocalMap.Localization found =
                estimator.locate(local, seen, HERE.inverse()).orElseThrow();
        FramePose pose = local.poseOnNearest(9, found);
        assertThat(pose.keyframe()).isEqualTo(2);
        assertThat(Samples.gap(pose.worldFromCamera(store), HERE)).isLessThan(1e-3);
        int keyframe = local.addKeyframe(store, Samples.frame(9), seen, found).keyframe();
        assertThat(Samples.gap(store.worldFromKeyframe(keyframe).rigid(), HERE)).isLessThan(1e-3);
        assertThat(store.freeFeatures(keyframe)).isEmpty();
    }

    @Test
    void scatteredMissesPassTheVisibilityCheckButAPlaceOfWhichOnePartLooksAlikeDoesNot() {
        assertThat(isVisible(i -> i % 3 > 0, true)).isTrue();
        assertThat(isVisible(i -> wall.point(i).x() < 1.5, true)).isFalse();
        assertThat(isVisible(i -> wall.point(i).x() < 1.5, false)).isTrue();
        assertThat(isVisible(i -> wall.point(i).x() < -2.5, false)).isFalse();
    }

    private boolean isVisible(IntPredicate alike, boolean byAppearance) {
        Pose pose = Wall.pose(0.2);
        Features seen = wall.seenFrom(pose, alike);
        return local.passesVisibilityCheck(
                estimator.locate(local, seen, pose.inverse()).orElseThrow(), seen, byAppearance);
    }
}
