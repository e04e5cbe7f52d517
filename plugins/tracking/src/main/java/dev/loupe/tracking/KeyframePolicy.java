package dev.loupe.tracking;

import dev.loupe.api.math.Pose;

/** Chooses keyframes by the number of landmarks tracked and by the motion since the last. */
public final class KeyframePolicy {
    /** The share of the motion that would make a keyframe, below which the camera counts as standing. */
    private static final double STANDING = 0.1;

    private final double baseline;
    private final double turn;
    private final double share;
    private final int fewest;
    private int mostInliers;

    /**
     * A keyframe is due at any of these limits.
     *
     * @param baseline the distance moved, as a share of the scene's range
     * @param turn in radians
     * @param share of the most inliers since the last keyframe
     * @param fewest inliers
     */
    public KeyframePolicy(double baseline, double turn, double share, int fewest) {
        this.baseline = baseline;
        this.turn = turn;
        this.share = share;
        this.fewest = fewest;
    }

    /** The motion is from the last keyframe, in the unit of {@code sceneRange}. */
    public boolean wants(Pose motion, int inliers, double sceneRange) {
        mostInliers = Math.max(mostInliers, inliers);
        double progress = Math.max(
                motion.translation().norm() / sceneRange / baseline,
                motion.rotation().angle() / turn);
        boolean thinning = inliers < Math.max(share * mostInliers, fewest);
        // A camera that stands gains nothing from another keyframe, whatever passes in front of it.
        boolean wanted = !(progress < 1) || (thinning && progress > STANDING);
        mostInliers = wanted ? 0 : mostInliers;
        return wanted;
    }
}
