package dev.loupe.runtime.internal.footage;

import dev.loupe.api.input.FilteredSource;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.StoredShape;
import dev.loupe.api.input.UnreadableFrameException;
import dev.loupe.opencv.Images;
import dev.loupe.runtime.internal.camera.Presentation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Another source's frames, with one more mask. */
final class MaskedSource extends FilteredSource {
    private final Path path;
    private final FrameSource masks;
    private final UnaryOperator<Image> fit;

    /** The one mask of all frames; null if each has its own. */
    private final @Nullable Image single;

    private int next;

    /** From one image, or from a folder or video with one for each frame. Closing it closes {@code masks} too. */
    MaskedSource(FrameSource frames, Presentation shown, Path path, FrameSource masks, boolean mayHideAll) {
        super(frames);
        this.path = path;
        this.masks = masks;
        fit = fitting(shown, path, masks.width(), masks.height());
        boolean oneForAll = !Files.isDirectory(path) && masks.frameCount().orElse(0) == 1;
        single = oneForAll ? fit.apply(masks.next().orElseThrow().image()) : null;
        if (single != null && !mayHideAll && Pixels.isBlack(single)) {
            throw new InputException(path + ": the mask is all black, so it hides everything; white is what is used");
        }
        OptionalInt given = masks.frameCount();
        OptionalInt needed = frames.frameCount();
        if (!oneForAll && given.isPresent() && needed.isPresent() && !given.equals(needed)) {
            throw new InputException(path + " has " + given.getAsInt() + " masks for " + needed.getAsInt()
                    + " frames; give one for each frame, or a single file for all");
        }
    }

    /** Brings a mask for the frames or for the stored pictures to the frames' size. */
    private static UnaryOperator<Image> fitting(Presentation shown, Path path, int width, int height) {
        if (width == shown.width() && height == shown.height()) {
            return mask -> mask;
        }
        if (width == shown.turnedWidth() && height == shown.turnedHeight()) {
            return mask -> Pixels.present(mask, false, 0, shown.width(), shown.height());
        }
        StoredShape stored = shown.stored();
        if (height == stored.height() && (width == stored.width() || width == shown.stretchedWidth())) {
            return mask -> Pixels.present(mask, stored.mirrored(), shown.quarterTurns(), shown.width(), shown.height());
        }
        throw new InputException(path + ": the mask is " + width + "x" + height + ", but the frames are "
                + shown.width() + "x" + shown.height());
    }

    /** Keeps in step by index, whichever frames are passed over. */
    private Image maskOf(int index) {
        masks.skip(index - next);
        next = index + 1;
        Frame mask = masks.next().orElseThrow(() -> new InputException(path + " has no mask for frame " + index));
        return fit.apply(mask.image());
    }

    @Override
    public Optional<Frame> next() {
        return super.next().map(frame -> {
            try {
                return Images.masked(frame, single == null ? maskOf(frame.index()) : single);
            } catch (UnreadableFrameException e) {
                throw new UnreadableFrameException(frame.index(), frame.time(), "its mask " + e.getMessage());
            }
        });
    }

    @Override
    public void close() {
        masks.close();
        super.close();
    }
}
