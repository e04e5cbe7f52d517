package dev.loupe.ejml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.IntrinsicsJacobian;
import dev.loupe.testkit.Samples;
import java.util.List;
import java.util.function.BiFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class JacobiansTest {
    private static final double PROBE = 1e-7;

    private static double[] probe(int length, int k) {
        double[] step = new double[length];
        step[k] = PROBE;
        return step;
    }

    @Property(seed = "1")
    void anEdgesJacobiansMatchFiniteDifferences(@ForAll long seed, @ForAll @IntRange(min = 6, max = 7) int dimension) {
        Samples samples = new Samples(seed);
        Similarity a = samples.similarity();
        Similarity b = samples.similarity();
        Similarity measured =
                a.inverse().times(b).times(samples.pose(0.4, 1).toSimilarity().withScale(1.2));
        BiFunction<Similarity, Similarity, EdgeError> errorAt = (first, second) -> {
            EdgeError at = new EdgeError(dimension);
            at.linearise(first.inverse().times(second), measured.inverse());
            return at;
        };
        EdgeError error = errorAt.apply(a, b);
        for (int k = 0; k < dimension; k++) {
            double[] afterA = errorAt.apply(error.stepped(a, probe(7, k), 0), b).value();
            double[] afterB = errorAt.apply(a, error.stepped(b, probe(7, k), 0)).value();
            for (int row = 0; row < dimension; row++) {
                assertThat(error.byA()[dimension * k + row])
                        .isCloseTo((afterA[row] - error.value()[row]) / PROBE, within(1e-4));
                assertThat(error.byB()[dimension * k + row])
                        .isCloseTo((afterB[row] - error.value()[row]) / PROBE, within(1e-4));
            }
        }
    }

    @Property(seed = "2")
    void aObservationsJacobiansMatchFiniteDifferences(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Pose pose = samples.pose(1, 1);
        InverseRangePoints points = new InverseRangePoints(1);
        points.set(0, samples.direction().times(samples.uniform(8, 50)), samples.vector(1), 1);
        Vec3 bearing = samples.direction();
        ObservationJacobian jacobian = new ObservationJacobian();
        jacobian.linearise(new Cameras(List.of(pose)), 0, points, 0, bearing);
        Vec3 direction = pose.apply(points.position(0)).unit();
        List<Vec3> axes = List.of(direction.perpendicular(), direction.cross(direction.perpendicular()));
        for (int row = 0; row < 2; row++) {
            assertThat(jacobian.residual(row)).isCloseTo(axes.get(row).dot(direction.minus(bearing)), within(1e-9));
            for (int k = 0; k < 6; k++) {
                Vec3 moved =
                        pose.stepped(probe(6, k), 0).apply(points.position(0)).unit();
                assertThat(jacobian.byCamera()[6 * row + k])
                        .isCloseTo(axes.get(row).dot(moved) / PROBE, within(1e-4));
            }
            for (int k = 0; k < 3; k++) {
                InverseRangePoints stepped = points.twin();
                stepped.step(points, 0, Vec3.at(probe(3, k), 0));
                assertThat(jacobian.byPoint()[3 * row + k])
                        .isCloseTo(
                                axes.get(row)
                                                .dot(pose.apply(stepped.position(0))
                                                        .unit())
                                        / PROBE,
                                within(1e-4));
            }
        }
    }

    @Property(seed = "3")
    void theJacobianByIntrinsicsMatchesFiniteDifferences(@ForAll long seed) {
        Samples samples = new Samples(seed);
        InverseRangePoints points = new InverseRangePoints(1);
        points.set(0, samples.direction().times(samples.uniform(8, 50)), samples.vector(1), 1);
        Cameras cameras = new Cameras(List.of(samples.pose(1, 1)));
        Vec3 bearing = samples.direction();
        IntrinsicsJacobian lens =
                new IntrinsicsJacobian(0, List.of(samples.vector(1), samples.vector(1)), new double[] {0.7, -1.2});
        double[] values = {0.1, -0.05};
        ObservationJacobian jacobian = new ObservationJacobian();
        jacobian.linearise(cameras, 0, points, 0, lens.moved(bearing, values).unit());
        jacobian.lineariseIntrinsics(lens, lens.moved(bearing, values));
        for (int term = 0; term < 2; term++) {
            double[] nudged = values.clone();
            nudged[term] += PROBE;
            ObservationJacobian after = new ObservationJacobian();
            after.linearise(cameras, 0, points, 0, lens.moved(bearing, nudged).unit());
            for (int row = 0; row < 2; row++) {
                double residual = after.residual(row) * lens.sigmaFactor(values) / lens.sigmaFactor(nudged);
                assertThat(jacobian.byIntrinsics()[6 * row + term])
                        .isCloseTo((residual - jacobian.residual(row)) / PROBE, within(1e-4));
            }
        }
    }
}
