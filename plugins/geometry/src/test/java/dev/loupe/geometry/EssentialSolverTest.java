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
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The thesis's experiment: many simulated pairs at each noise and share of inliers, with and without a baseline. */
class EssentialSolverTest {
    private static final double PIXEL = 1.0 / 700;
    private static final int TRIALS = 40;
    private static final int COUNT = 200;

    private static PoseProblem problem(Samples samples, Pose truth, double noise, double inlierShare) {
        PoseProblem problem = new PoseProblem(COUNT);
        Supplier<Vec3> inView = () -> new Vec3(samples.uniform(-0.8, 0.8), samples.uniform(-0.5, 0.5), 1);
        for (int i = 0; i < COUNT; i++) {
            Vec3 point = inView.get().times(samples.uniform(4, 25));
            Vec3 seen = i < inlierShare * COUNT ? truth.apply(point) : inView.get();
            problem.addBearing(samples.bearing(seen, noise * PIXEL), PIXEL, samples.bearing(point, noise * PIXEL));
        }
        return problem;
    }

    private static PoseSolver solver(double noise) {
        return new EssentialSolver(
                new EssentialSolver.Options(Math.max(1.5, 2.5 * noise), 200, 0.92), new FakeContext());
    }

    /** The noise goes up to the thesis's variance of 3 square pixels. */
    @ParameterizedTest
    @CsvSource({
        "0.5, 0.9, 1",
        "0.5, 0.5, 1",
        "1.73, 0.9, 1",
        "1.73, 0.7, 1",
        "1.73, 0.5, 1",
        "0.5, 0.9, 0",
        "0.5, 0.5, 0",
        "1.73, 0.9, 0",
        "1.73, 0.5, 0"
    })
    void nineInTenPosesAreFoundAccurateAndOfTheRightKind(double noise, double inlierShare, double baseline) {
        Samples samples = new Samples(1);
        int accurate = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            Pose truth = new Pose(
                    Rotation.exp(samples.vector(0.1)), samples.direction().times(baseline));
            Optional<Pose> found = solver(noise)
                    .solve(problem(samples, truth, noise, inlierShare))
                    .withInliers((int) (0.35 * COUNT))
                    .map(PoseEstimate.Found::cameraFromReference);
            if (found.filter(pose ->
                            pose.rotation().times(truth.rotation().inverse()).angle() < Math.toRadians(0.5)
                                    && pose.translation().distanceTo(truth.translation()) < 0.1)
                    .isPresent()) {
                accurate++;
            }
        }
        assertThat(accurate).isGreaterThanOrEqualTo(TRIALS * 9 / 10);
    }

    @Test
    void cleanMatchesExitEarlyAndRubbishFindsNoSupport() {
        Samples samples = new Samples(2);
        Pose truth = new Pose(Rotation.IDENTITY, new Vec3(0, 0, -1));
        assertThat(solver(0.3)
                        .solve(problem(samples, truth, 0.3, 0.95))
                        .withInliers(180)
                        .orElseThrow()
                        .samples())
                .isLessThan(15);
        assertThat(solver(0.3).solve(problem(samples, truth, 0.3, 0)).withInliers(20))
                .isEmpty();
    }
}
