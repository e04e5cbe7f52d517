package dev.loupe.tracking;

import dev.loupe.api.plugin.Part;
import dev.loupe.api.track.KeyframePolicy;
import jakarta.inject.Inject;

@Part(
        name = "motion",
        doc = "A keyframe at the tracker's limit of distance or turn, or when tracking thins while the camera moves.")
final class MotionKeyframePolicy implements KeyframePolicy {
    /** The share of the motion that would make a keyframe, below which the camera counts as standing. */
    private static final double MIN_PROGRESS = 0.1;

    @Inject
    MotionKeyframePolicy() {}

    @Override
    public boolean wants(State state, Limits limits) {
        double progress = Math.max(state.baseline() / limits.baseline(), state.turn() / limits.turn());
        boolean thinning = state.inliers() < Math.max(limits.share() * state.mostInliers(), limits.fewestInliers());
        // A camera that stands gains nothing from another keyframe, whatever passes in front of it.
        return !(progress < 1) || (thinning && progress > MIN_PROGRESS);
    }
}
