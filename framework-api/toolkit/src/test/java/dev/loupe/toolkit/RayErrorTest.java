package dev.loupe.toolkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.testkit.Samples;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RayErrorTest {
    private static final double SIGMA = 1e-3;
    private static final Pose SIDEWAYS = new Pose(Rotation.IDENTITY, new Vec3(-1, 0, 0));

    /** The whitening is held in the Jacobians, which is exact where the error is zero. */
    @Property(seed = "3", tries = 50)
    void theJacobiansMatchFiniteDifferences(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Pose pose = samples.pose(0.2, 0.5);
        Vec3 point = samples.vector(0.5).plus(new Vec3(0, 0, 1)).unit().times(samples.uniform(4, 30));
        double rangeSigma = samples.uniform(0, 0.05);
        Vec3 bearing = pose.apply(point).unit();
        PoseProblem problem = ray(bearing, point, rangeSigma);
        Vec3 change = bearing.cross(samples.direction());
        RayError error = new RayError();
        double[] rows = new double[12];
        error.linearise(pose, problem, 0);
        error.byPose(rows);
        double[] byBearing = {error.byBearing(0, change), error.byBearing(1, change)};
        for (int n = 0; n < rows.length; n++) {
            double[] step = new double[6];
            step[n % 6] = 1e-7;
            error.linearise(pose.stepped(step, 0), problem, 0);
            assertThat(error.residual(n / 6) / 1e-7).isCloseTo(rows[n], within(1e-4 / SIGMA));
        }
        error.linearise(pose, ray(bearing.plus(change.times(1e-7)).unit(), point, rangeSigma), 0);
        for (int row = 0; row < 2; row++) {
            assertThat(error.residual(row) / 1e-7).isCloseTo(byBearing[row], within(1e-4 / SIGMA));
        }
    }

    @Test
    void anUncertainRangeExcusesAnErrorAlongTheEpipolarLineOnly() {
        Vec3 believed = new Vec3(0, 0, 10);
        Vec3 nearer = SIDEWAYS.apply(new Vec3(0, 0, 8)).unit();
        Vec3 across = SIDEWAYS.apply(new Vec3(0, 0.25, 10)).unit();
        RayError error = new RayError();
        assertThat(error.linearise(SIDEWAYS, ray(nearer, believed, 0), 0)).isBetween(580.0, 630.0);
        assertThat(error.linearise(SIDEWAYS, ray(across, believed, 0.1), 0)).isBetween(580.0, 630.0);
        assertThat(error.linearise(SIDEWAYS, ray(nearer, believed, 0.1), 0)).isLessThan(0.1);
        assertThat(error.likelyInverseRange()).isCloseTo(1.0 / 8, within(1e-3));
    }

    @Test
    void noRangeExcusesAPointBeyondInfinity() {
        Vec3 wrongWay = new Vec3(0.02, 0, 1).unit();
        assertThat(new RayError().linearise(SIDEWAYS, ray(wrongWay, new Vec3(0, 0, 10), 1), 0))
                .isGreaterThan(300);
    }

    private static PoseProblem ray(Vec3 bearing, Vec3 point, double inverseRangeSigma) {
        PoseProblem problem = new PoseProblem(1);
        problem.addRay(bearing, SIGMA, point.unit(), 1 / point.norm(), inverseRangeSigma);
        return problem;
    }
}
