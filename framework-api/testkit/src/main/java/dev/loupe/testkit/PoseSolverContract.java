package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseSolver;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every {@link PoseSolver} must do, with the correspondences that its {@link Part} offers to use. */
@ExtendWith(StatesRule.class)
public abstract class PoseSolverContract {
    private static final int COUNT = 200;
    private static final double SIGMA = 2e-3;

    private final Samples samples = new Samples(1);
    private final Pose truth = new Pose(samples.pose(0.1, 0).rotation(), samples.direction());

    protected PoseSolverContract() {}

    protected abstract PoseSolver solver();

    /** Every fourth correspondence is wrong. The baseline has length 1, so both kinds of solver have one answer. */
    private PoseProblem problem(int count) {
        boolean fromPoints =
                List.of(solver().getClass().getAnnotation(Part.class).offers()).contains(Capability.POSE_FROM_POINTS);
        PoseProblem problem = new PoseProblem(count);
        for (int i = 0; i < count; i++) {
            Vec3 point = samples.pointAhead();
            Vec3 bearing = samples.bearing(truth.apply(point), i % 4 == 0 ? 0.3 : SIGMA / 4);
            problem.add(bearing, SIGMA, fromPoints ? point : Vec3.NONE, fromPoints ? Vec3.NONE : point.unit());
        }
        return problem;
    }

    private void assertFindsTheTruth(PoseProblem problem) {
        assertThat(solver().solve(problem).withInliers(COUNT * 7 / 10)).hasValueSatisfying(found -> {
            assertThat(Samples.gap(found.cameraFromReference(), truth)).isLessThan(0.03);
            assertThat(found.inliers().stream().filter(i -> i % 4 == 0)).hasSizeLessThan(COUNT / 40);
        });
    }

    @Test
    void findsThePoseAndItsInliersAmongOutliers() {
        assertFindsTheTruth(problem(COUNT));
    }

    @Test
    void doesNotTrustAWrongPrior() {
        assertFindsTheTruth(problem(COUNT).withPrior(samples.pose(0.5, 2)));
    }

    @Test
    void namesAFailureAndThrowsNothing() {
        assertThat(List.of(solver().solve(problem(0)), solver().solve(problem(2))))
                .containsOnly(PoseEstimate.Failure.TOO_FEW_CORRESPONDENCES);
        PoseProblem oneRay = new PoseProblem(COUNT);
        IntStream.range(0, COUNT)
                .forEach(i -> oneRay.add(new Vec3(0, 0, 1), SIGMA, new Vec3(0, 0, 5), new Vec3(0, 0, 1)));
        assertThat(solver().solve(oneRay).withInliers(0).stream())
                .allMatch(found ->
                        found.cameraFromReference().apply(new Vec3(1, 1, 1)).isFinite());
    }

    @Test
    void givesOneAnswerOnAnyThread() {
        PoseSolver solver = solver();
        PoseProblem problem = problem(COUNT);
        Views.assertOneAnswer(() -> solver.solve(problem));
    }
}
