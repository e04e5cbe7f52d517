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
final class IntervalKeyframePolicy implements KeyframePolicy {
    record Options(
            @Option(value = "5", min = 1, max = 100_000, doc = "The most frames from one keyframe to the next.")
            int frames) {}

    private final KeyframePolicy byMotion = new MotionKeyframePolicy();
    private final int frames;

    @Inject
    IntervalKeyframePolicy(Options options) {
        frames = options.frames();
    }

    @Override
    public boolean wants(State state, Limits limits) {
        return state.frames() >= frames || byMotion.wants(state, limits);
    }
}
