package dev.loupe.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.testkit.Samples;
import dev.loupe.toolkit.RayError;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ZoomFitTest {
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

    @Property(seed = "1", tries = 20)
    void aZoomIsToldFromAStepForwards(@ForAll long seed) {
        Samples samples = new Samples(seed);
        List<Vec3> points = Stream.generate(() -> ahead(samples)).limit(100).toList();
        Pose truth = samples.pose(0.02, 0.3);
        ZoomFit fit = ZoomFit.of(zoom -> problem(points, truth, 0.02, zoom), truth, 0, true);
        assertThat(fit.logZoom()).isCloseTo(0.02, within(1e-4));
        assertThat(Samples.gap(fit.cameraFromReference(), truth)).isLessThan(1e-3);
        assertThat(ZoomFit.of(zoom -> problem(points, truth, 0.02, zoom), truth, 0, false)
                        .cost())
                .isGreaterThan(1 + 100 * fit.cost());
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
}
