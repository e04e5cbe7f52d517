package dev.loupe.rittums;

import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.FramePose;
import java.util.Optional;

/**
 * What two views alone say of each other: a relative pose with a unit baseline, or a pure rotation with none.
 *
 * @param inliers the earlier view's features as queries
 */
record Relation(Octaves earlier, FrameOctaves later, Pose laterFromEarlier, Matches inliers) {
    /** The matches that a link is measured against when it has fewer. */
    static final int USUAL_MATCHES = 100;

    /** Relates views by their descriptors alone. */
    record Linker(Matcher matcher, PoseSolver solver, double inlierShare) {
        /** Empty if the link is lost. */
        Optional<Relation> link(Octaves earlier, FrameOctaves later) {
            Matches matches = earlier.matchTo(later.octaves(), matcher);
            return solver.solve(PoseProblem.ofBearings(matches, earlier.all(), later.features()))
                    .withInliers((int) Math.ceil(inlierShare * Math.max(USUAL_MATCHES, matches.size())))
                    .map(found ->
                            new Relation(earlier, later, found.cameraFromReference(), matches.filter(found::isInlier)));
        }
    }

    /** The later view's pose on a keyframe. */
    FramePose poseOn(int keyframe, Pose keyframeFromCamera, boolean rotationOnly) {
        return new FramePose(later.frame().index(), keyframe, keyframeFromCamera, inliers.size(), rotationOnly);
    }

    boolean isRotation() {
        return laterFromEarlier.translation().norm() == 0;
    }

    Vec3 earlierBearing(int match) {
        return earlier.all().bearing(inliers.query(match));
    }

    Vec3 laterBearing(int match) {
        return later.features().bearing(inliers.candidate(match));
    }

    /** The radians, less the rotation, that a {@code share} of the inliers have moved at least. */
    double disparity(double share) {
        Rotation turn = laterFromEarlier.rotation();
        return Quantiles.of(inliers.size(), m -> turn.apply(earlierBearing(m)).distanceTo(laterBearing(m)), 1 - share);
    }
}
