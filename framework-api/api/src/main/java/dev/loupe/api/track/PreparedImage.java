package dev.loupe.api.track;

import dev.loupe.api.input.Image;

/** All that a {@link PointTracker} keeps of a frame, unless it says otherwise. */
record PreparedImage(Image image) implements PointTracker.Prepared {}
