package dev.loupe.io;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CameraTag;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.input.Photo;
import dev.loupe.api.input.PlanarColour;
import dev.loupe.api.input.StoredShape;
import dev.loupe.opencv.FrameFactory;
import dev.loupe.opencv.Mats;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avutil;
import org.opencv.core.Mat;

/** A video's frames as a player shows them, timed from the first. */
final class VideoSource implements FrameSource {
    /** Decoding fewer frames is as quick as a seek. */
    private static final int MIN_SEEK_FRAMES = 16;

    /** A reduction by this factor averages the edges of the codec's blocks away. */
    private static final int MIN_REDUCTION_FOR_BLOCKS = 3;

    private final String name;
    private final Optional<Path> file;
    private final VideoDecoder decoder;
    private final StreamFacts facts;
    private final InputFormat.Settings settings;
    private final PlaneConverter converter = new PlaneConverter();

    private final Display display;
    private final long firstTicks;
    private final Optional<Instant> startTime;
    private final Map<String, String> warnings = new ConcurrentSkipListMap<>();
    private final FrameFactory frames = new FrameFactory(warning -> warnings.put(warning, warning));

    /** That of the picture in the decoder. */
    private int index;

    /** Whether that picture is still to be handed out. */
    private boolean waiting = true;

    private boolean closed;
    private int reduction = 1;

    VideoSource(String name, Optional<Path> file, VideoDecoder decoder, InputFormat.Settings settings) {
        this.file = file;
        this.name = name;
        this.decoder = decoder;
        this.settings = settings;
        facts = decoder.facts();
        startTime = decoder.startTime();
        AVFrame first = decoder.next()
                .orElseThrow(() -> new InputException(name
                        + (decoder.fellSilent()
                                ? ": no frame came for " + Demuxer.SILENCE_SECONDS + " s"
                                : ": no frame of it can be decoded")));
        display = facts.display(first);
        if (PlaneConverter.isDeepGrey(first)) {
            try (Mats mats = new Mats()) {
                frames.sample(PlaneConverter.deepGrey(first, mats));
            }
        }
        firstTicks = first.best_effort_timestamp() == avutil.AV_NOPTS_VALUE ? 0 : first.best_effort_timestamp();
        if (facts.clock() == StreamFacts.Clock.NONE) {
            warnings.put("clock", name + " has no clock, so --fps gives its times");
        }
    }

    @Override
    public int width() {
        return quarterTurns() % 2 == 0 ? display.width() : storedShape().height();
    }

    @Override
    public int height() {
        return quarterTurns() % 2 == 0 ? storedShape().height() : display.width();
    }

    @Override
    public Optional<Instant> startTime() {
        return startTime;
    }

    @Override
    public OptionalInt frameCount() {
        return facts.frameCount();
    }

    @Override
    public OptionalDouble frameRate() {
        return facts.frameRate();
    }

    @Override
    public int quarterTurns() {
        return display.quarterTurns();
    }

    @Override
    public int streamCount() {
        return file.isPresent() ? decoder.streamCount() : 1;
    }

    @Override
    public StoredShape storedShape() {
        return display.stored();
    }

    @Override
    public List<CameraTag> cameraTags() {
        NominalLens lens = new NominalLens(width(), height());
        Optional<Calibration> calibration =
                facts.panorama() ? lens.panorama("its spherical video tag") : Optional.empty();
        if (calibration.isEmpty() && file.isPresent()) {
            calibration = VideoTags.lensOf(file.get(), lens);
        }
        return List.of(new CameraTag(0, "video", width(), height(), calibration));
    }

    @Override
    public boolean isLive() {
        return facts.live();
    }

    /** The decoder's picture is then read once, and never copied at its full size. */
    @Override
    public boolean reduceFrames(int factor) {
        StoredShape stored = display.stored();
        // After a turn or a mirroring, what is cut off would lie on another side.
        boolean even = stored.width() % factor == 0 && stored.height() % factor == 0;
        if (display.width() != stored.width()
                || !(even || (quarterTurns() == 0 && !stored.mirrored()))
                || !PlaneConverter.canReduce(decoder.picture())) {
            return false;
        }
        reduction = factor;
        if (factor >= MIN_REDUCTION_FOR_BLOCKS) {
            decoder.allowBlocks();
        }
        return true;
    }

    @Override
    public Optional<Frame> next() {
        return advance() ? Optional.of(frame(decoder.picture())) : Optional.empty();
    }

    private boolean advance() {
        boolean more = !closed && (waiting || decoder.next().isPresent());
        index += more && !waiting ? 1 : 0;
        waiting = false;
        decoder.fault(index).ifPresent(fault -> warnings.putIfAbsent("fault", fault));
        if (!more && decoder.fellSilent()) {
            warnings.putIfAbsent("silence", name + " fell silent after frame " + index + ", which ends the input");
        }
        return more;
    }

    /** Nothing is copied out of the decoder. */
    @Override
    public void skip(int count) {
        long wanted = (long) index + count + (waiting ? 0 : 1);
        if (count >= MIN_SEEK_FRAMES && !closed) {
            decoder.seek(index, (int) Math.min(Integer.MAX_VALUE, wanted)).ifPresent(landed -> {
                index = landed;
                waiting = true;
            });
        }
        boolean more = true;
        while (more && index + (waiting ? 0 : 1) < wanted) {
            more = advance();
        }
    }

    private Frame frame(AVFrame picture) {
        StoredShape stored = display.stored();
        if (picture.width() != stored.width() || picture.height() != stored.height()) {
            throw new InputException(name + ": the size changes from " + stored.width() + "x" + stored.height() + " to "
                    + picture.width() + "x" + picture.height());
        }
        long ticks = picture.best_effort_timestamp();
        boolean timed = ticks != avutil.AV_NOPTS_VALUE && facts.clock() != StreamFacts.Clock.NONE;
        double time = timed ? facts.seconds(ticks - firstTicks) : index / settings.framesPerSecond();
        if (PlaneConverter.isDeepGrey(picture)) {
            return deepFrame(picture, time);
        }
        int width = stored.width() / reduction;
        int height = stored.height() / reduction;

        Planes planes = reduction == 1 ? converter.convert(picture) : converter.rescale(picture, reduction);
        Display shown = reduction == 1
                ? display
                : new Display(new StoredShape(width, height, stored.mirrored()), width, display.quarterTurns());

        ColourSpace space = planes.space();
        Supplier<Photo> colour = reduction == 1
                ? () -> planes.photo(shown)
                : new PlanarColour(planes.planes(), own -> new Planes(own, space, null).photo(shown));
        return frames.frame(index, time, shown.apply(planes.luma()), colour);
    }

    private Frame deepFrame(AVFrame picture, double time) {
        try (Mats mats = new Mats()) {
            Mat grey = display.apply(PlaneConverter.deepGrey(picture, mats), mats);
            // Its colours would be the grey image again.
            Frame frame = frames.frame(index, time, "frame " + index + " of " + name, grey, Mats::create);
            return new Frame(index, time, frame.image());
        }
    }

    /** A live stream is usually joined between two keyframes, which looks like damage. */
    @Override
    public List<String> damage() {
        return isLive() ? List.of() : Stream.ofNullable(warnings.get("fault")).toList();
    }

    @Override
    public List<String> warnings() {
        return List.copyOf(warnings.values());
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            converter.close();
            decoder.close();
        }
    }
}
