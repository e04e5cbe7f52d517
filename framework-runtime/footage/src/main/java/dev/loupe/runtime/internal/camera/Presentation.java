package dev.loupe.runtime.internal.camera;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.StoredShape;

/** How an input's stored pictures become its frames, which are {@code width} by {@code height}. */
public record Presentation(StoredShape stored, int quarterTurns, int width, int height) {
    public static Presentation of(FrameSource source) {
        return new Presentation(source.storedShape(), source.quarterTurns(), source.width(), source.height());
    }

    boolean isSideways() {
        return quarterTurns % 2 == 1;
    }

    /** Such as "mirrored and turned by 90 degrees", with {@code company} after the verbs. */
    String describe(String company) {
        return quarterTurns == 0
                ? "mirrored" + company
                : (stored.mirrored() ? "mirrored and " : "") + "turned" + company + " by " + 90 * quarterTurns
                        + " degrees";
    }

    /** The stored size once it is turned, and not yet stretched. */
    public int turnedWidth() {
        return isSideways() ? stored.height() : stored.width();
    }

    public int turnedHeight() {
        return isSideways() ? stored.width() : stored.height();
    }

    /** The frames' size before they are turned. */
    public int stretchedWidth() {
        return isSideways() ? height : width;
    }
}
