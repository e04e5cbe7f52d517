package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopVerifier;
import java.util.Optional;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every {@link LoopVerifier} must do, on a map of 256-bit descriptors. Extend it in a test class. */
@ExtendWith(StatesRule.class)
public abstract class LoopVerifierContract {
    private static final int MIN_INLIERS = RelocalizerContract.MIN_INLIERS;
    private static final double UNIT = 2;

    protected LoopVerifierContract() {}

    /** A new, empty one. */
    protected abstract MapStore mapStore();

    /** One that poses a camera against points, as a loop closer would pass it. */
    protected abstract PoseSolver solver();

    protected abstract LoopVerifier loopVerifier(MapView map, CameraModel camera);

    /** The third keyframe of a second pass, in a map with another unit, against the third of the first. */
    private Optional<LoopVerifier.Revisit> verify(MapStore store, Predicate<Vec3> alike, int minInliers) {
        Courtyard courtyard = new Courtyard();
        courtyard.map(store, 0, 1, 0, point -> true);
        int second = courtyard.map(store, 0.3, UNIT, 0, alike);
        return loopVerifier(store, Views.CAMERA)
                .verify(store.keyframe(second + 2), new LoopCandidate(2, 1, Matches.NONE), solver(), minInliers);
    }

    @Test
    void measuresTheSimilarityBetweenTwoVisitsAndNamesTheirLandmarks() {
        MapStore store = mapStore();
        assertThat(verify(store, point -> true, MIN_INLIERS)).hasValueSatisfying(revisit -> {
            Pose truth = Courtyard.pose(2.3);
            Features features = store.keyframe(revisit.keyframe()).features();
            assertThat(revisit.keyframe()).isEqualTo(Courtyard.KEYFRAMES + 2);
            Similarity found = store.worldFromKeyframe(revisit.matched()).times(revisit.matchedFromKeyframe());
            assertThat(Samples.gap(found, truth.toSimilarity().withScale(UNIT))).isLessThan(0.02);
            assertThat(revisit.sceneRange()).isBetween(7.0, 13.0);
            RelocalizerContract.assertSees(truth, features, revisit.features(), store, revisit.landmarks());
        });
    }

    @Test
    void refusesAnotherPlaceAndTooFewInliers() {
        assertThat(verify(mapStore(), point -> false, MIN_INLIERS)).isEmpty();
        assertThat(verify(mapStore(), point -> true, 5000)).isEmpty();
    }

    @Test
    void isNotMisledByOnePartThatLooksAlike() {
        assertThat(verify(mapStore(), point -> point.x() < -1, MIN_INLIERS)).isEmpty();
    }
}
