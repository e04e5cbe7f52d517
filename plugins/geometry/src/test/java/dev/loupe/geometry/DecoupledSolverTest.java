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
import dev.loupe.toolkit.Triangulation;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class DecoupledSolverTest {
    private static final double SIGMA = 1e-3;
    private final PoseSolver solver =
            new DecoupledSolver(new DecoupledSolver.Options(1.5, 2.5, 100, 200), new FakeContext());

    /** Every fourth match is wrong, and only every third has a point, which {@code spoil} may move. */
    private static PoseProblem problem(Samples samples, Pose truth, UnaryOperator<Vec3> spoil) {
        PoseProblem problem = new PoseProblem(600);
        for (int i = 0; i < 600; i++) {
            Vec3 point = samples.direction().times(samples.uniform(4, 20));
            Vec3 bearing = i % 4 == 0 ? samples.direction() : samples.bearing(truth.apply(point), SIGMA / 2);
            problem.add(bearing, SIGMA, i % 3 == 0 ? spoil.apply(point) : Vec3.NONE, samples.bearing(point, SIGMA / 2));
        }
        return problem;
    }

    @Property(seed = "1", tries = 15)
    void findsThePoseAmongOutliersEvenWithNoBaseline(@ForAll long seed, @ForAll boolean standing) {
        Samples samples = new Samples(seed);
        Pose truth = samples.pose(0.5, standing ? 0 : 0.7);
        PoseEstimate.Found found = solver.solve(problem(samples, truth, point -> point))
                .withInliers(135)
                .orElseThrow();
        assertThat(Samples.gap(found.cameraFromReference(), truth)).isLessThan(0.005);
        assertThat(found.inliers().stream()).allMatch(i -> i % 3 == 0 && i % 4 != 0);
    }

    @Test
    void pointsThatHaveDriftedTurnP3pButNotThisSolver() {
        Samples samples = new Samples(2);
        Pose truth = samples.pose(0.2, 0.7);
        PoseProblem problem = problem(samples, truth, Rotation.exp(new Vec3(0, 0.004, 0))::apply);
        ToDoubleFunction<PoseSolver> turnError = any -> any.solve(problem)
                .withInliers(10)
                .orElseThrow()
                .cameraFromReference()
                .rotation()
                .times(truth.rotation().inverse())
                .angle();
        assertThat(turnError.applyAsDouble(solver)).isLessThan(3e-4);
        assertThat(turnError.applyAsDouble(new P3pSolver(new P3pSolver.Options(2.5, 300), new FakeContext())))
                .isGreaterThan(3e-3);
    }

    @Test
    void pointsAloneSufficeAndBearingsAloneDoNot() {
        Samples samples = new Samples(3);
        Pose truth = samples.pose(0.2, 0.7);
        PoseProblem points = new PoseProblem(100);
        for (int i = 0; i < 100; i++) {
            Vec3 point = samples.direction().times(samples.uniform(4, 20));
            points.addPoint(truth.apply(point).unit(), SIGMA, point);
        }
        assertThat(Samples.gap(
                        solver.solve(points).withInliers(100).orElseThrow().cameraFromReference(), truth))
                .isLessThan(1e-6);
        assertThat(solver.solve(problem(samples, truth, point -> Vec3.NONE)))
                .isEqualTo(PoseEstimate.Failure.TOO_FEW_CORRESPONDENCES);
    }

    @Property(seed = "4")
    void theDirectLinearTransformIsExactFarFromTheOrigin(
            @ForAll long seed, @ForAll @IntRange(min = 3, max = 8) int views) {
        Samples samples = new Samples(seed);
        Pose far = samples.pose(1, 1e4);
        List<Pose> cameras = Stream.generate(() -> far.times(samples.pose(1, 1)))
                .limit(views)
                .toList();
        Vec3 point = far.apply(samples.vector(10));
        assertThat(Triangulation.manyViews(
                                cameras,
                                cameras.stream()
                                        .map(camera ->
                                                camera.inverse().apply(point).unit())
                                        .toList())
                        .distanceTo(point))
                .isLessThan(1e-6);
    }
}
