package dev.loupe.lim;

import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;

/** A frame with its features. */
record View(Frame frame, Features features) {
    int index() {
        return frame.index();
    }
}
