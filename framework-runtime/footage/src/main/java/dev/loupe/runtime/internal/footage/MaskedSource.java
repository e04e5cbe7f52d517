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

    private MaskedSource(
            FrameSource frames, Path path, FrameSource masks, UnaryOperator<Image> fit, @Nullable Image single) {
        super(frames);
        this.path = path;
        this.masks = masks;
        this.fit = fit;
        this.single = single;
    }

    /** From one image, or from a folder or video with one for each frame. It takes over {@code masks}. */
    static FrameSource of(FrameSource frames, Presentation shown, Path path, FrameSource masks, boolean mayHideAll) {
        try {
            UnaryOperator<Image> fit = fitting(shown, masks.width(), masks.height());
            if (fit == null) {
                throw new InputException(path + ": the mask is " + masks.width() + "x" + masks.height()
                        + ", but the frames are " + frames.width() + "x" + frames.height());
            }
            if (!Files.isDirectory(path) && masks.frameCount().orElse(0) == 1) {
                Image mask = fit.apply(masks.next().orElseThrow().image());
                if (!mayHideAll && Pixels.isBlack(mask)) {
                    throw new InputException(
                            path + ": the mask is all black, so it hides everything; white is what is used");
                }
                return new MaskedSource(frames, path, masks, fit, mask);
            }
            if (masks.frameCount().isPresent()
                    && frames.frameCount().isPresent()
                    && !masks.frameCount().equals(frames.frameCount())) {
                throw new InputException(path + " has " + masks.frameCount().getAsInt() + " masks for "
                        + frames.frameCount().getAsInt()
                        + " frames; give one for each frame, or a single file for all");
            }
            return new MaskedSource(frames, path, masks, fit, null);
        } catch (RuntimeException e) {
            masks.close();
            throw e;
        }
    }

    /** Brings a mask for the frames or for the stored pictures to the frames' size; null if it fits neither. */
    private static @Nullable UnaryOperator<Image> fitting(Presentation shown, int width, int height) {
        if (width == shown.width() && height == shown.height()) {
            return mask -> mask;
        }
        if (width == shown.turnedWidth() && height == shown.turnedHeight()) {
            return mask -> Pixels.present(mask, false, 0, shown.width(), shown.height());
        }
        StoredShape stored = shown.stored();
        return height == stored.height() && (width == stored.width() || width == shown.stretchedWidth())
                ? mask -> Pixels.present(mask, stored.mirrored(), shown.quarterTurns(), shown.width(), shown.height())
                : null;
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
