package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Features;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.track.Relocalizer;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every {@link Relocalizer} must do, on a map of 256-bit descriptors. Extend it in a test class. */
@ExtendWith(StatesRule.class)
public abstract class RelocalizerContract {
    static final int MIN_INLIERS = 40;
    private static final Pose TRUTH = Courtyard.pose(2.4);

    private final Courtyard courtyard = new Courtyard();

    protected RelocalizerContract() {}

    /** A new, empty one. */
    protected abstract MapStore mapStore();

    protected abstract Relocalizer relocalizer(MapView map, CameraModel camera);

    private MapStore mapped() {
        MapStore store = mapStore();
        courtyard.map(store, 0, 1, 0, point -> false);
        courtyard.map(store, 0, 1, 0, point -> true);
        return store;
    }

    private Optional<Relocalizer.Location> locate(MapStore store, Features features, int minInliers) {
        return relocalizer(store, Views.CAMERA)
                .relocalize(Samples.frame(99), features, List.of(1, Courtyard.KEYFRAMES + 1), minInliers);
    }

    @Test
    void posesAFrameInTheRightMapAndNamesItsLandmarks() {
        MapStore store = mapped();
        Features features = courtyard.features(TRUTH);
        assertThat(locate(store, features, MIN_INLIERS)).hasValueSatisfying(found -> {
            assertThat(found.pose().frame()).isEqualTo(99);
            assertThat(store.mapOf(found.pose().keyframe())).isEqualTo(Courtyard.KEYFRAMES);
            assertThat(Samples.gap(found.pose().worldFromCamera(store), TRUTH)).isLessThan(0.02);
            assertSees(TRUTH, features, found.features(), store, found.landmarks());
        });
    }

    /** Fails unless a camera at the true pose sees enough landmarks, each at the feature that it is paired with. */
    static void assertSees(Pose truth, Features all, int[] features, MapView map, int[] landmarks) {
        assertThat(landmarks).hasSameSizeAs(features).hasSizeGreaterThanOrEqualTo(MIN_INLIERS);
        for (int i = 0; i < features.length; i++) {
            assertThat(all.error(features[i], truth.inverse().apply(map.pointInWorld(landmarks[i]))))
                    .isLessThan(3);
        }
    }

    @Test
    void findsNothingInAnotherPlaceOrWithTooFewInliers() {
        MapStore store = mapped();
        assertThat(locate(store, courtyard.features(TRUTH, point -> false), MIN_INLIERS))
                .isEmpty();
        assertThat(locate(store, new Samples(1).features(0), MIN_INLIERS)).isEmpty();
        assertThat(locate(store, courtyard.features(TRUTH), 5000)).isEmpty();
    }

    @Test
    void isNotMisledByOnePartThatLooksAlike() {
        assertThat(locate(mapped(), courtyard.features(TRUTH, point -> point.x() < -1), MIN_INLIERS))
                .isEmpty();
    }
}
