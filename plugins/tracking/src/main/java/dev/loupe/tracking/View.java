package dev.loupe.tracking;

import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;

/** A frame with its features. */
public record View(Frame frame, Features features) {
    public int index() {
        return frame.index();
    }
}
