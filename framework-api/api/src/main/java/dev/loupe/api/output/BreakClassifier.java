package dev.loupe.api.output;

import dev.loupe.api.input.Image;

/** Names the likely cause of a {@link TrackingBreak}. It words a report, and changes no pose. */
public interface BreakClassifier {
    /** Judges by the last image that was tracked and the first that was not. Both have one size. */
    TrackingBreak.Cause classify(Image before, Image after);
}
