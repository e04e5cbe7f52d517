package dev.loupe.geometry;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.toolkit.Triangulation;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;

/**
 * A motion with the plane that all its points lie on. Two views of a plane fit two such motions equally well.
 *
 * @param plane the inverse range along a bearing of the first view is its dot product with this
 */
record PlanarMotion(Pose laterFromFirst, Vec3 plane) {
    /** The share of the points that must lie on the plane, and in front of the camera. */
    private static final double MIN_PLANAR_SHARE = 0.9;

    /** In sigmas. */
    private static final double MAX_ERROR_SIGMAS = 1.5;

    /** The plane through the pairs' points, if they lie on one. The baseline has length 1. */
    static Optional<PlanarMotion> of(Pose laterFromFirst, PoseProblem pairs, int[] inliers) {
        Pose firstFromLater = laterFromFirst.inverse();
        SimpleMatrix rays = new SimpleMatrix(inliers.length, 3);
        SimpleMatrix inverseRanges = new SimpleMatrix(inliers.length, 1);
        for (int n = 0; n < inliers.length; n++) {
            Vec3 ray = pairs.referenceBearing(inliers[n]);
            double weight =
                    Math.max(0.05, firstFromLater.translation().cross(ray).norm()) / pairs.sigma(inliers[n]);
            ray.times(weight).store(rays.getDDRM().data, n);
            Vec3 point = Triangulation.twoView(firstFromLater, pairs.bearing(inliers[n]), ray);
            inverseRanges.set(n, weight / point.norm());
        }
        PlanarMotion motion = new PlanarMotion(
                laterFromFirst, Vec3.at(rays.pseudoInverse().mult(inverseRanges).getDDRM().data, 0));
        long on = Arrays.stream(inliers)
                .filter(i -> motion.homography(pairs.referenceBearing(i)).unit().distanceTo(pairs.bearing(i))
                        < MAX_ERROR_SIGMAS * pairs.sigma(i))
                .count();
        return on >= MIN_PLANAR_SHARE * inliers.length ? Optional.of(motion) : Optional.empty();
    }

    /** The direction in which the later view sees what the first sees along a ray. */
    Vec3 homography(Vec3 ray) {
        Vec3 parallax = laterFromFirst.translation().times(plane.dot(ray));
        return laterFromFirst.rotation().apply(ray).plus(parallax);
    }

    /**
     * The other motion, with a baseline of 1, unless its plane would lie behind the first view's rays. H'H is I + an' +
     * na', with a = R't + n|t|²/2, so a is the other normal; and on a plane's own directions H is its rotation.
     */
    Optional<PlanarMotion> twin(List<Vec3> rays) {
        Vec3 t = laterFromFirst.translation();
        Vec3 turnedBack = laterFromFirst.rotation().inverse().apply(t);
        Vec3 axis = turnedBack.plus(plane.times(t.dot(t) / 2)).unit();
        double ahead = rays.stream().filter(ray -> axis.dot(ray) > 0).count() / (double) rays.size();
        if (!axis.isFinite() || Math.max(ahead, 1 - ahead) < MIN_PLANAR_SHARE) {
            return Optional.empty();
        }
        Vec3 normal = axis.times(ahead > 0.5 ? 1 : -1);
        List<Vec3> within = List.of(normal.perpendicular(), normal.cross(normal.perpendicular()));
        Rotation turn =
                Rotation.fit(within, within.stream().map(this::homography).toList());
        Vec3 shift = homography(normal).minus(turn.apply(normal));
        return Optional.of(new PlanarMotion(new Pose(turn, shift.unit()), normal.times(shift.norm())));
    }
}
