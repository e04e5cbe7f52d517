package dev.loupe.lim;

import dev.loupe.api.math.Pose;

/** Chooses keyframes by the number of landmarks tracked and by the motion since the last. */
final class KeyframePolicy {
    private final TrackerOptions options;
    private int mostInliers;

    KeyframePolicy(TrackerOptions options) {
        this.options = options;
    }

    /** The motion is from the last keyframe, in the unit of {@code sceneRange}. */
    boolean wants(Pose motion, int inliers, double sceneRange) {
        mostInliers = Math.max(mostInliers, inliers);
        double baseline = motion.translation().norm() / sceneRange;
        double turn = Math.toDegrees(motion.rotation().angle());
        double progress = Math.max(baseline / options.keyframeBaseline(), turn / options.keyframeTurn());
        boolean thinning = inliers < Math.max(options.keyframeShare() * mostInliers, options.initialLandmarks());
        // A camera that stands still gains nothing from another keyframe, whatever passes in front of it.
        boolean wanted = !(progress < 1) || (thinning && progress > 0.1);
        mostInliers = wanted ? 0 : mostInliers;
        return wanted;
    }
}
