package dev.loupe.toolkit.tracking;

import dev.loupe.api.math.Pose;
import dev.loupe.api.track.KeyframePolicy;

/** Keeps the state of tracking since the last keyframe, and puts it to the keyframe policy. */
public final class KeyframeSchedule {
    private final KeyframePolicy policy;
    private final KeyframePolicy.Limits limits;
    private int frames;
    private int mostInliers;

    public KeyframeSchedule(KeyframePolicy policy, KeyframePolicy.Limits limits) {
        this.policy = policy;
        this.limits = limits;
    }

    /**
     * Whether this frame should become a keyframe; call it once for each tracked frame.
     *
     * @param motion from the last keyframe, in the unit of {@code sceneRange}
     */
    public boolean wants(Pose motion, int inliers, double sceneRange) {
        mostInliers = Math.max(mostInliers, inliers);
        double baseline = motion.translation().norm() / sceneRange;
        double turn = motion.rotation().angle();
        boolean wanted = policy.wants(new KeyframePolicy.State(++frames, baseline, turn, inliers, mostInliers), limits);
        if (wanted) {
            restart();
        }
        return wanted;
    }

    /** For a keyframe that the tracker has added unasked. */
    public void restart() {
        frames = 0;
        mostInliers = 0;
    }
}
