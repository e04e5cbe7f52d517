package dev.loupe.runtime.internal.footage;

import dev.loupe.runtime.internal.camera.Crop;

/** What a look at a recording says of where its picture lies in the frames. */
sealed interface Layout {
    /** The picture fills them. {@code wrapsRound} says that its right edge goes on at its left. */
    record Whole(boolean wrapsRound) implements Layout {}

    /** One camera's picture is a part of them: an image circle, or an inset. */
    record Cropped(Crop crop, String notice) implements Layout {}

    /** Two image circles of cameras that are back to back. */
    record BackToBack(Crop front, Crop back, Seam seam) implements Layout {}

    /** The camera stands, and something before it turns. */
    record Turntable(StillBackground background) implements Layout {}
}
