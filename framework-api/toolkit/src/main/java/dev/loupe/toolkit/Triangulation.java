package dev.loupe.toolkit;

import dev.loupe.api.feature.Features;
import dev.loupe.api.math.BearingError;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;

/** Points from rays. */
public final class Triangulation {
    /** Parallel rays give a point this many baselines away, which serves as a direction. */
    private static final double MAX_RANGE_IN_BASELINES = 1e5;

    private Triangulation() {}

    /**
     * The point that two cameras see, in the second one's frame. Ranges come from the sine rule, which unlike the
     * rays' closest approach does not pull far points nearer. It is always in front of both cameras, so rays that
     * diverge show as reprojection error.
     */
    public static Vec3 twoView(Pose secondFromFirst, Vec3 firstBearing, Vec3 secondBearing) {
        Vec3 origin = secondFromFirst.translation();
        Vec3 ray = secondFromFirst.rotation().apply(firstBearing);
        double sine = Math.max(ray.cross(secondBearing).norm(), 1 / MAX_RANGE_IN_BASELINES);
        double firstRange = secondBearing.cross(origin).norm() / sine;
        double secondRange = ray.cross(origin).norm() / sine;
        // The nearer camera's ray is the more precise in space.
        double share = secondRange / (firstRange + secondRange);
        return origin.plus(ray.times(firstRange)).times(share).plus(secondBearing.times(secondRange * (1 - share)));
    }

    /**
     * The point of a match in the second camera's frame, if the rays part by {@code minParallax} radians and both
     * reprojection errors are within {@code maxError} sigmas.
     */
    public static Optional<Vec3> checked(
            Pose secondFromFirst, Features first, int i, Features second, int j, double minParallax, double maxError) {
        Vec3 ray = secondFromFirst.rotation().apply(first.bearing(i));
        Vec3 point = twoView(secondFromFirst, first.bearing(i), second.bearing(j));
        boolean good = ray.distanceTo(second.bearing(j)) >= minParallax
                && second.error(j, point) <= maxError
                && Math.sqrt(BearingError.squared(point.minus(secondFromFirst.translation()), ray))
                        <= maxError * first.sigma(i);
        return good ? Optional.of(point) : Optional.empty();
    }

    /** The point that several cameras see, by the direct linear transform; not finite if the rays are parallel. */
    public static Vec3 manyViews(List<Pose> worldFromCameras, List<Vec3> bearings) {
        // About the cameras' middle and in units of their spread, the algebraic error is close to the angular one.
        Vec3 middle = worldFromCameras.stream()
                .map(Pose::translation)
                .reduce(Vec3.ZERO, Vec3::plus)
                .times(1.0 / bearings.size());
        double spread = worldFromCameras.stream()
                .mapToDouble(pose -> pose.translation().distanceTo(middle))
                .max()
                .orElse(0);
        if (!(spread > 0)) {
            return Vec3.NONE;
        }
        DMatrixRMaj planes = new DMatrixRMaj(2 * bearings.size(), 4);
        for (int row = 0; row < planes.numRows; row++) {
            Pose camera = worldFromCameras.get(row / 2);
            Vec3 ray = camera.rotation().apply(bearings.get(row / 2));
            Vec3 normal = row % 2 == 0 ? ray.perpendicular() : ray.cross(ray.perpendicular());
            double[] plane = {
                normal.x(), normal.y(), normal.z(), normal.dot(middle.minus(camera.translation())) / spread
            };
            System.arraycopy(plane, 0, planes.data, 4 * row, 4);
        }
        double[] point = SingularOps_DDRM.nullspaceSVD(planes, 1).data;
        return middle.plus(Vec3.at(point, 0).times(spread / point[3]));
    }

    /** The squared angle by which two rays miss meeting in front of both cameras; meeting at infinity counts. */
    public static double divergence(Pose secondFromFirst, Vec3 firstBearing, Vec3 secondBearing) {
        Vec3 origin = secondFromFirst.translation();
        Vec3 ray = secondFromFirst.rotation().apply(firstBearing);
        Vec3 normal = ray.cross(secondBearing);
        if (secondBearing.cross(origin).dot(normal) > 0 && ray.cross(origin).dot(normal) > 0) {
            return 0;
        }
        Vec3 chord = secondBearing.minus(ray);
        return chord.dot(chord);
    }
}
