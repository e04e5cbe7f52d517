package dev.loupe.tracking;

import dev.loupe.api.math.Pose;
import dev.loupe.api.track.KeyframePolicy.Limits;
import dev.loupe.toolkit.tracking.KeyframeSchedule;

/** A {@link KeyframeSchedule} that always asks the {@code motion} policy, for a tracker that has none injected. */
public final class KeyframePolicy {
    private final KeyframeSchedule schedule;

    /** The arguments are those of {@link Limits}. */
    public KeyframePolicy(double baseline, double turn, double share, int fewest) {
        schedule = new KeyframeSchedule(new MotionKeyframePolicy(), new Limits(baseline, turn, share, fewest));
    }

    public boolean wants(Pose motion, int inliers, double sceneRange) {
        return schedule.wants(motion, inliers, sceneRange);
    }
}
