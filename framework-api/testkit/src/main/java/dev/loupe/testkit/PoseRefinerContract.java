package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseRefiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every {@link PoseRefiner} must do. Extend it in a test class. */
@ExtendWith(StatesRule.class)
public abstract class PoseRefinerContract {
    private static final int COUNT = 200;
    private static final double SIGMA = 2e-3;

    private final Samples samples = new Samples(1);
    private final Pose truth = samples.pose(0.1, 0.5);
    private final Pose start = samples.pose(0.005, 0.03).times(truth);

    protected PoseRefinerContract() {}

    protected abstract PoseRefiner poseRefiner();

    /** Every fifth correspondence is wrong. Of rays, only every third has a known range. */
    private PoseProblem problem(boolean rays) {
        PoseProblem problem = new PoseProblem(COUNT);
        for (int i = 0; i < COUNT; i++) {
            Vec3 point = samples.pointAhead();
            Vec3 bearing = samples.bearing(truth.apply(point), i % 5 == 0 ? 0.2 : SIGMA / 4);
            if (rays) {
                problem.addRay(
                        bearing, SIGMA, point.unit(), i % 3 == 0 ? 1 / point.norm() : 0.1, i % 3 == 0 ? 1e-4 : 0.15);
            } else {
                problem.addPoint(bearing, SIGMA, point);
            }
        }
        return problem;
    }

    private void assertFindsTheTruth(PoseProblem problem) {
        PoseEstimate.Found found = poseRefiner().refine(problem, start, 2);
        assertThat(Samples.gap(found.cameraFromReference(), truth)).isLessThan(0.01);
        assertThat(found.inlierCount()).isGreaterThan(COUNT * 7 / 10);
        assertThat(found.inliers().stream().filter(i -> i % 5 == 0)).hasSizeLessThan(COUNT / 40);
    }

    @Test
    void improvesAPoseFromPointsAmongOutliers() {
        assertFindsTheTruth(problem(false));
    }

    @Test
    void improvesAPoseFromRaysOfUncertainRange() {
        assertFindsTheTruth(problem(true));
    }

    @Test
    void keepsTheStartWithNothingToGoBy() {
        PoseEstimate.Found found = poseRefiner().refine(new PoseProblem(0), start, 2);
        assertThat(found.inlierCount()).isZero();
        assertThat(Samples.gap(found.cameraFromReference(), start)).isLessThan(1e-9);
    }

    @Test
    void givesOneAnswerOnAnyThread() {
        PoseRefiner refiner = poseRefiner();
        PoseProblem problem = problem(true);
        Views.assertOneAnswer(() -> refiner.refine(problem, start, 2));
    }
}
