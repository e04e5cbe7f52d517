package dev.loupe.frames;

import dev.loupe.api.camera.Rig;
import dev.loupe.api.input.FrameFilter;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;

@Part(
        name = "auto-mask",
        doc = "Masks a bonnet, black bars and burnt-in text, whose edges stay in place while the view changes.",
        offers = {Capability.AUTO_MASK, Capability.FALLBACK})
final class AutoMask implements FrameFilter {

    /** A rig's frame is several images, whose borders would be taken for fixed parts. */
    @Override
    public FrameSource filter(FrameSource frames, Context context) {
        return context.camera() instanceof Rig ? frames : new AutoMaskedSource(frames, context.reduction());
    }
}
