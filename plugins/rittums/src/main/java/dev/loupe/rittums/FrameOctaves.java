package dev.loupe.rittums;

import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;

/** A frame that may yet become a keyframe. */
record FrameOctaves(Frame frame, Octaves octaves) {
    Features features() {
        return octaves.all();
    }
}
