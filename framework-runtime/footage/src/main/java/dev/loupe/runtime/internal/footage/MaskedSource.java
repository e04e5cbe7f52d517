package dev.loupe.runtime.internal.footage;

import dev.loupe.api.input.FilteredSource;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.UnreadableFrameException;
import dev.loupe.opencv.Images;
import dev.loupe.runtime.internal.camera.Presentation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/** Another source's frames, with one more mask. */
final class MaskedSource extends FilteredSource {
    private final IntFunction<Image> maskOfFrame;
    private final Runnable onClose;

    private MaskedSource(FrameSource frames, IntFunction<Image> maskOfFrame, Runnable onClose) {
        super(frames);
        this.maskOfFrame = maskOfFrame;
        this.onClose = onClose;
    }

    /** From one image, or from a folder or video with one for each frame. It takes over {@code masks}. */
    static FrameSource of(FrameSource frames, Presentation shown, Path path, FrameSource masks, boolean mayHideAll) {
        try {
            UnaryOperator<Image> fit = shown.maskFit(masks.width(), masks.height())
                    .orElseThrow(() -> new InputException(path + ": the mask is " + masks.width() + "x" + masks.height()
                            + ", but the frames are " + frames.width() + "x" + frames.height()));
            if (!Files.isDirectory(path) && masks.frameCount().orElse(0) == 1) {
                Image mask = fit.apply(masks.next().orElseThrow().image());
                if (!mayHideAll && Pixels.isBlack(mask)) {
                    throw new InputException(
                            path + ": the mask is all black, so it hides everything; white is what is used");
                }
                return new MaskedSource(frames, index -> mask, masks::close);
            }
            if (masks.frameCount().isPresent()
                    && frames.frameCount().isPresent()
                    && !masks.frameCount().equals(frames.frameCount())) {
                throw new InputException(path + " has " + masks.frameCount().getAsInt() + " masks for "
                        + frames.frameCount().getAsInt()
                        + " frames; give one for each frame, or a single file for all");
            }
            Series series = new Series(path, masks);
            return new MaskedSource(frames, index -> fit.apply(series.apply(index)), masks::close);
        } catch (RuntimeException e) {
            masks.close();
            throw e;
        }
    }

    /** Keeps in step by index, whichever frames are passed over. */
    private static final class Series implements IntFunction<Image> {
        private final Path path;
        private final FrameSource masks;
        private int next;

        Series(Path path, FrameSource masks) {
            this.path = path;
            this.masks = masks;
        }

        @Override
        public Image apply(int index) {
            masks.skip(index - next);
            next = index + 1;
            return masks.next()
                    .orElseThrow(() -> new InputException(path + " has no mask for frame " + index))
                    .image();
        }
    }

    @Override
    public Optional<Frame> next() {
        return super.next().map(frame -> {
            try {
                return Images.masked(frame, maskOfFrame.apply(frame.index()));
            } catch (UnreadableFrameException e) {
                throw new UnreadableFrameException(frame.index(), frame.time(), "its mask " + e.getMessage());
            }
        });
    }

    @Override
    public void close() {
        onClose.run();
        super.close();
    }
}
