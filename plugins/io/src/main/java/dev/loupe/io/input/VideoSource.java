package dev.loupe.io.input;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/** A video's frames, timed from the first. */
final class VideoSource implements FrameSource {
    private final Path path;
    private final VideoDecoder decoder;
    private final InputFormat.Settings settings;
    private final GreyConverter converter = new GreyConverter();
    private final long firstTicks;
    private final int width;
    private final int height;
    private Optional<Frame> first;
    private int index;
    private List<String> warnings = List.of();

    VideoSource(Path path, VideoDecoder decoder, InputFormat.Settings settings) {
        this.path = path;
        this.decoder = decoder;
        this.settings = settings;
        Image image = decoder.next()
                .map(converter::convert)
                .orElseThrow(() -> new InputException(path + ": no frame of it can be decoded"));
        width = image.width();
        height = image.height();
        firstTicks = decoder.ticks().orElse(0);
        first = Optional.of(new Frame(0, 0, image));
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
        return decoder.frameCount();
    }

    @Override
    public Optional<Frame> next() {
        Optional<Frame> frame =
                first.or(() -> decoder.next().map(converter::convert).map(this::timed));
        first = Optional.empty();
        if (decoder.isDamaged() && warnings.isEmpty()) {
            warnings = List.of(path + " is damaged or cut short near frame " + index);
        }
        return frame;
    }

    @Override
    public List<String> warnings() {
        return warnings;
    }

    private Frame timed(Image image) {
        index++;
        if (image.width() != width || image.height() != height) {
            throw new InputException(path + ": the size changes from " + width + "x" + height + " to " + image.width()
                    + "x" + image.height());
        }
        OptionalLong ticks = decoder.ticks();
        return new Frame(
                index,
                ticks.isPresent()
                        ? decoder.seconds(ticks.getAsLong() - firstTicks)
                        : index / settings.framesPerSecond(),
                image);
    }

    @Override
    public void close() {
        converter.close();
        decoder.close();
    }
}
