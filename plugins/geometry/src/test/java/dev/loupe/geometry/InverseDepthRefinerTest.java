package dev.loupe.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.testkit.Samples;
import dev.loupe.toolkit.RayError;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class InverseDepthRefinerTest {
    private static final double SIGMA = 1e-3;

    private static List<Vec3> points(Samples samples) {
        return Stream.generate(
                        () -> samples.vector(0.5).plus(new Vec3(0, 0, 1)).unit().times(samples.uniform(4, 30)))
                .limit(300)
                .toList();
    }

    /** Every fifth bearing is wrong, and {@code known} tells which rays have their range. */
    private static PoseProblem rays(List<Vec3> points, Samples samples, Pose truth, IntPredicate known) {
        PoseProblem problem = new PoseProblem(points.size());
        for (int i = 0; i < points.size(); i++) {
            Vec3 point = points.get(i);
            problem.addRay(
                    samples.bearing(truth.apply(point), i % 5 == 0 ? 0.1 : SIGMA / 4),
                    SIGMA,
                    point.unit(),
                    known.test(i) ? 1 / point.norm() : 0.08,
                    known.test(i) ? 1e-4 : 0.12);
        }
        return problem;
    }

    @Property(seed = "1", tries = 30)
    void aFewDepthsFixTheLengthAndTheOthersAreLearnt(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Pose truth = new Pose(Rotation.exp(samples.vector(0.1)), new Vec3(0.5, 0, 0).plus(samples.vector(0.1)));
        List<Vec3> points = points(samples);
        PoseProblem problem = rays(points, samples, truth, i -> i % 7 == 1);
        PoseEstimate.Found found = new InverseDepthRefiner()
                .refine(problem, samples.pose(0.005, 0.03).times(truth), 1.5);
        assertThat(Samples.gap(found.cameraFromReference(), truth)).isLessThan(0.004);
        assertThat(found.inlierCount()).isBetween(235, 250);
        RayError error = new RayError();
        assertThat(Quantiles.median(found.inliers().stream()
                        .mapToDouble(i -> {
                            error.linearise(found.cameraFromReference(), problem, i);
                            return Math.abs(
                                    error.likelyInverseRange() * points.get(i).norm() - 1);
                        })
                        .toArray()))
                .isLessThan(0.02);
    }

    @Property(seed = "2", tries = 30)
    void aTurnOnTheSpotNeedsNoDepth(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Pose truth = samples.pose(0.01, 0);
        Pose found = new InverseDepthRefiner()
                .refine(rays(points(samples), samples, truth, i -> false), Pose.IDENTITY, 1.5)
                .cameraFromReference();
        assertThat(found.rotation().times(truth.rotation().inverse()).angle()).isLessThan(1e-3);
    }
}
