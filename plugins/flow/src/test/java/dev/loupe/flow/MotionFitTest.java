package dev.loupe.flow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.Samples;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class MotionFitTest {
    private static final double SIGMA = 1e-3;

    /** Every fifth sighting is wrong, and {@code known} tells which tracks have their depth. */
    private static List<Sighting> sightings(Samples samples, Pose truth, IntPredicate known) {
        return IntStream.range(0, 300)
                .mapToObj(i -> {
                    Vec3 point =
                            samples.vector(0.5).plus(new Vec3(0, 0, 1)).unit().times(samples.uniform(4, 30));
                    Track track = new Track(i, 0, 0, point.unit());
                    track.origin = point.unit();
                    track.sigma = SIGMA;
                    track.inverseRange = known.test(i) ? 1 / point.norm() : 0.08;
                    track.uncertainty = known.test(i) ? 1e-4 : 0.12;
                    return new Sighting(
                            track, point.norm(), 0, samples.bearing(truth.apply(point), i % 5 == 0 ? 0.1 : SIGMA / 4));
                })
                .toList();
    }

    @Property(seed = "1", tries = 30)
    void aFewDepthsFixTheLengthAndTheOthersAreLearnt(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Pose truth = new Pose(Rotation.exp(samples.vector(0.1)), new Vec3(0.5, 0, 0).plus(samples.vector(0.1)));
        MotionFit.Result result = new MotionFit(sightings(samples, truth, i -> i % 7 == 1))
                .solve(samples.pose(0.005, 0.03).times(truth), 1.5);
        assertThat(Samples.gap(result.cameraFromKeyframe(), truth)).isLessThan(0.004);
        assertThat(result.inliers().size()).isBetween(235, 250);
        MotionFit.adopt(result);
        assertThat(Quantiles.median(result.inliers().stream()
                        .mapToDouble(seen -> Math.abs(seen.track().likelyInverseRange * seen.x() - 1))
                        .toArray()))
                .isLessThan(0.02);
    }

    @Property(seed = "2", tries = 30)
    void aTurnOnTheSpotNeedsNoDepth(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Pose truth = samples.pose(0.01, 0);
        Pose found = new MotionFit(sightings(samples, truth, i -> false))
                .solve(Pose.IDENTITY, 1.5)
                .cameraFromKeyframe();
        assertThat(found.rotation().times(truth.rotation().inverse()).angle()).isLessThan(1e-3);
    }
}
