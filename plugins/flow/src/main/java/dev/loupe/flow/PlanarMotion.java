package dev.loupe.flow;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import java.util.List;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;

/**
 * A motion with the plane that all its points lie on. Two views of a plane fit two such motions equally well.
 *
 * @param plane the inverse range along a bearing is its dot product with this
 */
record PlanarMotion(Pose cameraFromKeyframe, Vec3 plane) {
    /** The share of the points that must lie on the plane, and in front of the camera. */
    private static final double MOST = 0.9;

    /** The plane through sightings that have depths, if they lie on one to within so many pixels. */
    static Optional<PlanarMotion> of(MotionFit.Result result, double maxError) {
        List<Sighting> sightings = result.inliers();
        SimpleMatrix rays = new SimpleMatrix(sightings.size(), 3);
        SimpleMatrix inverseRanges = new SimpleMatrix(sightings.size(), 1);
        for (int i = 0; i < sightings.size(); i++) {
            Track track = sightings.get(i).track();
            track.origin.times(1 / track.uncertainty).store(rays.getDDRM().data, i);
            inverseRanges.set(i, track.inverseRange / track.uncertainty);
        }
        PlanarMotion motion = new PlanarMotion(
                result.cameraFromKeyframe(),
                Vec3.at(rays.pseudoInverse().mult(inverseRanges).getDDRM().data, 0));
        long on = sightings.stream()
                .filter(sighting -> motion.error(motion.cameraFromKeyframe, sighting) < maxError)
                .count();
        return Optional.of(motion).filter(any -> on >= MOST * sightings.size());
    }

    /** In the track's sigmas. */
    double error(Pose pose, Sighting sighting) {
        Track track = sighting.track();
        return track.rayIn(pose, plane.dot(track.origin)).unit().distanceTo(sighting.bearing()) / track.sigma;
    }

    private Vec3 homography(Vec3 ray) {
        return cameraFromKeyframe
                .rotation()
                .apply(ray)
                .plus(cameraFromKeyframe.translation().times(plane.dot(ray)));
    }

    /**
     * The other motion, with a baseline of 1, unless its plane would lie behind the camera. H'H is I + an' + na', with
     * a = R't + n|t|²/2, so a is the other normal; and on a plane's own directions H is its rotation.
     */
    Optional<PlanarMotion> twin(List<Sighting> sightings) {
        Vec3 t = cameraFromKeyframe.translation();
        Vec3 axis = cameraFromKeyframe
                .rotation()
                .inverse()
                .apply(t)
                .plus(plane.times(t.dot(t) / 2))
                .unit();
        double ahead = sightings.stream()
                        .filter(sighting -> axis.dot(sighting.track().origin) > 0)
                        .count()
                / (double) sightings.size();
        Vec3 normal = axis.times(ahead > 0.5 ? 1 : -1);
        List<Vec3> within = List.of(normal.perpendicular(), normal.cross(normal.perpendicular()));
        if (Math.max(ahead, 1 - ahead) < MOST) {
            return Optional.empty();
        }
        Rotation turn =
                Rotation.fit(within, within.stream().map(this::homography).toList());
        Vec3 shift = homography(normal).minus(turn.apply(normal));
        return Optional.of(new PlanarMotion(new Pose(turn, shift.unit()), normal.times(shift.norm())));
    }
}
