package dev.loupe.scale;

import dev.loupe.api.math.BearingError;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.toolkit.Ransac;
import dev.loupe.toolkit.Triangulation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The plane through triangulated road points, parallel to the direction of travel. It is written as the inverse depth
 * {@code plane . ray}, in baselines, whose error is proportional to the error in the image.
 */
final class RoadPlane implements Ransac.Estimator<Vec3> {
    private static final double MAX_ERROR_PIXELS = 0.7;
    private static final double MAX_TILT = Math.toRadians(10);

    private record RoadPoint(Vec3 ray, double inverseDepth, double pixelsPerInverseDepth) {}

    private final List<RoadPoint> points = new ArrayList<>();
    private final Vec3 sideways;

    /** The direction of travel is a level unit vector. */
    RoadPlane(List<RoadMatcher.Pair> pairs, Vec3 direction, double focal) {
        sideways = new Vec3(direction.z(), 0, -direction.x());
        Pose nowFromBefore = new Pose(Rotation.IDENTITY, direction.times(-1));
        for (RoadMatcher.Pair pair : pairs) {
            Vec3 point = Triangulation.twoView(
                    nowFromBefore, pair.before().unit(), pair.now().unit());
            if (Math.sqrt(BearingError.squared(point, pair.now().unit())) * focal < MAX_ERROR_PIXELS) {
                points.add(new RoadPoint(
                        pair.now(), 1 / point.z(), focal * pair.now().distanceTo(pair.before()) * point.z()));
            }
        }
    }

    /** The camera's height in baselines; NaN unless {@code minPoints} points lie on a nearly level plane. */
    double height(int minPoints, long seed) {
        var plane = new Ransac(MAX_ERROR_PIXELS, 30, 100, seed)
                .run(this, Optional.empty())
                .orElse(null);
        if (plane == null || plane.inliers().cardinality() < minPoints) {
            return Double.NaN;
        }
        return plane.model().angleTo(new Vec3(0, 1, 0)) < MAX_TILT
                ? 1 / plane.model().norm()
                : Double.NaN;
    }

    @Override
    public int size() {
        return points.size();
    }

    @Override
    public int sampleSize() {
        return 2;
    }

    @Override
    public List<Vec3> fit(int[] sample) {
        DMatrixRMaj rows = new DMatrixRMaj(sample.length, 2);
        DMatrixRMaj targets = new DMatrixRMaj(sample.length, 1);
        for (int n = 0; n < sample.length; n++) {
            RoadPoint point = points.get(sample[n]);
            rows.set(n, 0, point.pixelsPerInverseDepth() * point.ray().dot(sideways));
            rows.set(n, 1, point.pixelsPerInverseDepth() * point.ray().y());
            targets.set(n, point.pixelsPerInverseDepth() * point.inverseDepth());
        }
        DMatrixRMaj solution = new DMatrixRMaj(2, 1);
        return CommonOps_DDRM.solve(rows, targets, solution)
                ? List.of(sideways.times(solution.get(0)).plus(new Vec3(0, solution.get(1), 0)))
                : List.of();
    }

    @Override
    public double squaredError(Vec3 plane, int datum) {
        RoadPoint point = points.get(datum);
        double error = point.pixelsPerInverseDepth() * (plane.dot(point.ray()) - point.inverseDepth());
        return error * error;
    }

    @Override
    public Vec3 refine(Vec3 plane, int[] inliers) {
        return fit(inliers).stream().findFirst().orElse(plane);
    }
}
