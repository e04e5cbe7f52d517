package dev.loupe.io.input;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.UnreadableFrameException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;

/** Image files as frames. The first that can be read sets the size. */
final class ImageSequence implements FrameSource {
    private final List<Path> files;
    private final IntToDoubleFunction timeOf;
    private final int width;
    private final int height;
    private int next;

    ImageSequence(Path folder, List<Path> files, IntToDoubleFunction timeOf) {
        this.files = files;
        this.timeOf = timeOf;
        Image first = firstReadable(folder, files);
        width = first.width();
        height = first.height();
    }

    private static Image firstReadable(Path folder, List<Path> files) {
        String problem = "it has no images (PNG, JPEG, BMP, TIFF, PNM or WebP)";
        for (Path file : files) {
            try {
                return ImageFiles.read(file);
            } catch (InputException e) {
                problem = "none of its images can be read; the last was " + e.getMessage();
            }
        }
        throw new InputException(folder + ": " + problem);
    }

    @Override
    public int width() {
        return width;
    }

    @Override
    public int height() {
        return height;
    }

    @Override
    public OptionalInt frameCount() {
        return OptionalInt.of(files.size());
    }

    @Override
    public Optional<Frame> next() {
        if (next == files.size()) {
            return Optional.empty();
        }
        int index = next++;
        try {
            Image image = ImageFiles.read(files.get(index));
            if (image.width() != width || image.height() != height) {
                throw new InputException(files.get(index) + " is " + image.width() + "x" + image.height()
                        + ", and the first image " + width + "x" + height);
            }
            return Optional.of(new Frame(index, timeOf.applyAsDouble(index), image));
        } catch (InputException e) {
            throw new UnreadableFrameException(index, timeOf.applyAsDouble(index), String.valueOf(e.getMessage()));
        }
    }

    @Override
    public void close() {
        next = files.size();
    }
}
