package dev.loupe.tracking;

import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.track.KeyframePolicy;
import jakarta.inject.Inject;

/** Keyframes at even steps, as a model for Gaussian splatting wants them. */
@Part(
        name = "interval",
        doc =
                "A keyframe at a fixed interval of frames, even while the camera stands, and sooner where 'motion' would make one.")
record IntervalKeyframePolicy(Options options) implements KeyframePolicy {
    private static final KeyframePolicy BY_MOTION = new MotionKeyframePolicy();

    record Options(
            @Option(value = "5", min = 1, max = 100_000, doc = "The most frames from one keyframe to the next.")
            int frames) {}

    @Inject
    IntervalKeyframePolicy {}

    @Override
    public boolean wants(State state, Limits limits) {
        return state.frames() >= options.frames() || BY_MOTION.wants(state, limits);
    }
}
