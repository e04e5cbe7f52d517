package dev.loupe.api.output;

import java.util.Optional;

/**
 * A place where a map's run of frames ends.
 *
 * @param frame the first frame that is lost or in another map
 * @param thumbnail a small JPEG of it; empty if its picture was not kept
 */
public record TrackingBreak(int frame, Cause cause, Optional<byte[]> thumbnail) {
    /** The likely reason, judged from the pictures on either side. It may gain constants. */
    public enum Cause {
        /** The picture is much less sharp than the one before. */
        BLUR("blur"),
        /** The view has moved too far. */
        TOO_FAST("too fast"),
        /** The picture is nearly black. */
        TOO_DARK("too dark"),
        /** The picture shows almost no detail. */
        NO_TEXTURE("no texture"),
        /** The two pictures have nothing in common. */
        CUT("a cut"),
        /** The pictures were not kept. */
        UNKNOWN("unknown");

        private final String phrase;

        Cause(String phrase) {
            this.phrase = phrase;
        }

        /** In words for the user. */
        public String phrase() {
            return phrase;
        }
    }
}
