package dev.loupe.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.testkit.Samples;
import dev.loupe.toolkit.RayError;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class FrameFitTest {
    private static final double SIGMA = 1e-3;

    private static Vec3 ahead(Samples samples) {
        return samples.vector(0.5).plus(new Vec3(0, 0, 1)).unit().times(samples.uniform(4, 30));
    }

    /** Bearings under the zoom {@code actual}, unprojected as if it were {@code assumed}. */
    private static PoseProblem problem(List<Vec3> points, Pose truth, double actual, double assumed) {
        PoseProblem problem = new PoseProblem(points.size());
        for (Vec3 point : points) {
            Vec3 seen = truth.apply(point);
            problem.addRay(
                    new Vec3(seen.x(), seen.y(), seen.z() * Math.exp(assumed - actual)).unit(),
                    SIGMA,
                    point.unit(),
                    1 / point.norm(),
                    1e-3);
        }
        return problem;
    }

    /** What a frame shows that has zoomed, and has turned by {@code sweep} while its rows were read. */
    private static FrameFit.Evidence evidence(List<Vec3> points, Pose truth, double logZoom, Vec3 sweep) {
        PoseProblem still = problem(points, truth, logZoom, 0);
        PoseProblem nudged = problem(points, truth, logZoom, 1e-6);
        PoseProblem swept = new PoseProblem(points.size());
        Vec3[] byZoom = new Vec3[points.size()];
        double[] delays = new double[points.size()];
        for (int i = 0; i < delays.length; i++) {
            delays[i] = still.bearing(i).y();
            byZoom[i] = nudged.bearing(i).minus(still.bearing(i)).times(1e6);
            Vec3 late = Rotation.exp(sweep.times(-delays[i])).apply(still.bearing(i));
            swept.addRay(late, SIGMA, still.referenceBearing(i), still.inverseRange(i), 1e-3);
        }
        return new FrameFit.Evidence(swept, byZoom, delays, 0.05);
    }

    @Property(seed = "1", tries = 20)
    void aZoomIsToldFromAStepForwardsAndFromASweep(@ForAll long seed) {
        Samples samples = new Samples(seed);
        List<Vec3> points = Stream.generate(() -> ahead(samples)).limit(100).toList();
        Pose truth = samples.pose(0.02, 0.3);
        Vec3 sweep = samples.vector(0.01);
        FrameFit.Evidence seen = evidence(points, truth, 0.02, sweep);
        FrameFit fit = FrameFit.of(seen, truth, true);
        assertThat(fit.logZoom()).isCloseTo(0.02, within(3e-4));
        assertThat(fit.sweep().distanceTo(sweep)).isLessThan(5e-4);
        assertThat(Samples.gap(fit.cameraFromReference(), truth)).isLessThan(1e-3);
        assertThat(FrameFit.of(seen, truth, false).cost()).isGreaterThan(1 + 20 * fit.cost());
    }

    @Property(seed = "3", tries = 20)
    void aSweepThatStretchesThePictureIsNoZoom(@ForAll long seed) {
        Samples samples = new Samples(seed);
        List<Vec3> points = Stream.generate(() -> ahead(samples)).limit(100).toList();
        Pose truth = samples.pose(0.02, 0.3);
        assertThat(FrameFit.of(evidence(points, truth, 0, new Vec3(0.02, 0, 0)), truth, true)
                        .logZoom())
                .isCloseTo(0, within(5e-4));
    }

    @Property(seed = "2", tries = 20)
    void theDerivativeByTheBearingMatchesFiniteDifferences(@ForAll long seed) {
        Samples samples = new Samples(seed);
        List<Vec3> point = List.of(ahead(samples));
        Pose pose = samples.pose(0.02, 0.3);
        PoseProblem before = problem(point, pose, 0.02, 0);
        PoseProblem after = problem(point, pose, 0.02, 1e-6);
        RayError error = new RayError();
        RayError moved = new RayError();
        error.linearise(pose, before, 0);
        moved.linearise(pose, after, 0);
        for (int row = 0; row < 2; row++) {
            assertThat(error.byBearing(row, after.bearing(0).minus(before.bearing(0))))
                    .isCloseTo(moved.residual(row) - error.residual(row), within(1e-9));
        }
    }

    @Property(seed = "4", tries = 20)
    void theDerivativeByTheFocalLengthMatchesFiniteDifferences(@ForAll long seed) {
        Vec3 ray = ahead(new Samples(seed));
        Vec3 longer = new Vec3(ray.x(), ray.y(), ray.z() * Math.exp(1e-6)).unit();

        assertThat(FrameFit.inwards(ray.unit())
                        .distanceTo(longer.minus(ray.unit()).times(1e6)))
                .isLessThan(1e-5);
    }
}
