package dev.loupe.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.testkit.FakeContext;
import dev.loupe.testkit.Samples;
import dev.loupe.toolkit.MinimalSolvers;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class PoseSolversTest {
    private static final double SIGMA = 1e-3;
    private static final int COUNT = 200;
    private static final List<PoseSolver> FROM_POINTS = List.of(
            new P3pSolver(new P3pSolver.Options(2.5, 300), new FakeContext()),
            new EpnpSolver(new EpnpSolver.Options(2.5, 300, 5), new FakeContext()),
            new EpnpSolver(new EpnpSolver.Options(2.5, 300, 4), new FakeContext()));
    private static final PoseSolver FIVE_POINT =
            new FivePointSolver(new FivePointSolver.Options(1.5, 500, false), new FakeContext());

    /** Every third correspondence is wrong. */
    private static PoseProblem problem(Samples samples, Pose cameraFromReference, Supplier<Vec3> points) {
        PoseProblem problem = new PoseProblem(COUNT);
        for (int i = 0; i < COUNT; i++) {
            Vec3 point = points.get();
            Vec3 bearing =
                    i % 3 == 0 ? samples.direction() : samples.bearing(cameraFromReference.apply(point), SIGMA / 2);
            problem.add(bearing, SIGMA, point, samples.bearing(point, SIGMA / 2));
        }
        return problem;
    }

    private static Supplier<Vec3> scene(Samples samples, int kind) {
        return switch (kind) {
            case 0 -> () -> samples.vector(2).plus(new Vec3(0, 0, 10));
            case 1 -> () -> samples.direction().times(samples.uniform(4, 12));
            default -> () -> new Vec3(samples.uniform(-6, 6), samples.uniform(-6, 6), 8);
        };
    }

    @Property(seed = "1", tries = 90)
    void pointsAheadAllRoundOrInAPlaneGiveThePose(
            @ForAll long seed, @ForAll @IntRange(max = 2) int solver, @ForAll @IntRange(max = 2) int kind) {
        Samples samples = new Samples(seed);
        Pose truth = samples.pose(1, 1);
        PoseEstimate.Found found = FROM_POINTS
                .get(solver)
                .solve(problem(samples, truth, scene(samples, kind)))
                .withInliers(125)
                .orElseThrow();
        assertThat(Samples.gap(found.cameraFromReference(), truth)).isLessThan(0.02);
        assertThat(found.inliers().stream().filter(i -> i % 3 == 0)).isEmpty();
        assertThat(found.rmsError()).isBetween(0.5, 0.9);
    }

    @Property(seed = "2", tries = 40)
    void bearingsGiveThePoseWithAUnitBaseline(@ForAll long seed, @ForAll @IntRange(max = 1) int kind) {
        Samples samples = new Samples(seed);
        Pose truth = new Pose(Rotation.exp(samples.vector(0.5)), samples.direction());
        PoseEstimate.Found found = FIVE_POINT
                .solve(problem(samples, truth, scene(samples, kind)))
                .withInliers(125)
                .orElseThrow();
        assertThat(Samples.gap(found.cameraFromReference(), truth)).isLessThan(0.03);
    }

    @Property(seed = "3")
    void theMinimalSolversAreExact(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Pose truth = new Pose(Rotation.exp(samples.vector(1)), samples.direction());
        List<Vec3> points = Stream.generate(scene(samples, 1)).limit(6).toList();
        List<Vec3> bearings =
                points.stream().map(point -> truth.apply(point).unit()).toList();
        Predicate<Pose> isTruth = pose -> Samples.gap(pose, truth) < 1e-4;
        assertThat(MinimalSolvers.p3p(bearings.subList(0, 3), points.subList(0, 3)))
                .anyMatch(isTruth);
        assertThat(Epnp.solve(bearings, points)).anyMatch(isTruth);
        assertThat(MinimalSolvers.fivePoint(
                        points.stream().limit(5).map(Vec3::unit).toList(), bearings.subList(0, 5)))
                .anyMatch(isTruth);
    }

    @Test
    void aWrongPriorIsNotTrustedAndAnswersRepeat() {
        Samples samples = new Samples(4);
        Pose truth = samples.pose(1, 1);
        PoseProblem problem = problem(samples, truth, scene(samples, 0)).withPrior(samples.pose(1, 5));
        PoseEstimate estimate = FROM_POINTS.get(0).solve(problem);
        assertThat(Samples.gap(estimate.withInliers(100).orElseThrow().cameraFromReference(), truth))
                .isLessThan(0.02);
        assertThat(FROM_POINTS.get(0).solve(problem)).isEqualTo(estimate);
    }

    @Test
    void failuresAreNamed() {
        Samples samples = new Samples(5);
        PoseProblem noise = new PoseProblem(12);
        PoseProblem onePoint = new PoseProblem(12);
        for (int i = 0; i < 12; i++) {
            noise.addPoint(samples.direction(), 1e-6, samples.vector(5));
            onePoint.add(samples.direction(), SIGMA, new Vec3(0, 0, 1), new Vec3(0, 0, 1));
        }
        assertThat(FIVE_POINT.solve(noise)).isEqualTo(PoseEstimate.Failure.TOO_FEW_CORRESPONDENCES);
        for (PoseSolver solver : FROM_POINTS) {
            assertThat(solver.solve(noise)).isEqualTo(PoseEstimate.Failure.NO_CONSENSUS);
            assertThat(solver.solve(onePoint)).isEqualTo(PoseEstimate.Failure.NO_CONSENSUS);
        }
    }
}
