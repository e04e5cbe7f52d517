package dev.loupe.runtime.internal.footage;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.Photo;
import dev.loupe.api.input.PlanarColour;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Puts frames aside in a temporary file. Of their colours, only a {@link PlanarColour} is kept. */
final class SpilledFrames implements AutoCloseable {
    private final SpillFile file = new SpillFile();
    private long bytes;

    /** Most frames have the mask of the one before. */
    private @Nullable Image lastMask;

    private @Nullable Supplier<Image> spilledMask;

    /** What gives the frame back, whole, so that it outlives the file. */
    Supplier<Frame> keep(Frame frame) {
        int index = frame.index();
        double time = frame.time();
        Supplier<Image> image = keep(frame.image());
        Optional<Supplier<Image>> mask = frame.mask().map(this::keepMask);
        Optional<Supplier<PlanarColour>> colour =
                planarColourOf(frame).map(planar -> keep(planar, frame.image(), image));
        return () -> new Frame(index, time, image.get(), mask.map(Supplier::get), colour.map(Supplier::get));
    }

    static Optional<PlanarColour> planarColourOf(Frame frame) {
        return frame.colour().filter(PlanarColour.class::isInstance).map(PlanarColour.class::cast);
    }

    private Supplier<PlanarColour> keep(PlanarColour colour, Image grey, Supplier<Image> spilledGrey) {
        List<Supplier<Image>> planes = colour.planes().stream()
                .map(plane -> plane.equals(grey) ? spilledGrey : keep(plane))
                .toList();
        Function<List<Image>, Photo> converter = colour.converter();
        return () -> new PlanarColour(planes.stream().map(Supplier::get).toList(), converter);
    }

    private Supplier<Image> keepMask(Image mask) {
        if (spilledMask == null || !mask.equals(lastMask)) {
            lastMask = mask;
            spilledMask = keep(mask);
        }
        return spilledMask;
    }

    private Supplier<Image> keep(Image image) {
        int width = image.width();
        int height = image.height();
        byte[] grey = new byte[width * height];
        ByteBuffer pixels = image.pixels();
        for (int row = 0; row < height; row++) {
            pixels.get(row * image.stride(), grey, row * width, width);
        }
        bytes += grey.length;
        return file.keep(image, grey, read -> Image.of(read, width, height));
    }

    long bytes() {
        return bytes;
    }

    /** Whether frames have had to stay in memory. */
    boolean hasFailed() {
        return file.hasFailed();
    }

    @Override
    public void close() {
        file.discard();
    }
}
