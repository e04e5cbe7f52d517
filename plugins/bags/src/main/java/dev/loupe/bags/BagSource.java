package dev.loupe.bags;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.UnreadableFrameException;
import dev.loupe.io.input.BitDepth;
import dev.loupe.io.input.DirectMemory;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** The messages of one image topic as frames. The first that can be decoded sets the size. */
final class BagSource implements FrameSource {
    /** So many 16-bit images tell how many bits the camera uses. */
    private static final int DEPTH_SAMPLES = 8;

    private final Path file;
    private final Bag bag;
    private final Bag.Topic topic;
    private final Set<String> warnings;
    private final Bag.Messages messages;
    private final DirectMemory memory = new DirectMemory();
    private BitDepth depth = BitDepth.EIGHT;
    private int width;
    private int height;
    private int next;

    /** {@code warnings} are the bag's own, and safe on any thread. */
    BagSource(Path file, Bag bag, Bag.Topic topic, Set<String> warnings) {
        this.file = file;
        this.bag = bag;
        this.topic = topic;
        this.warnings = warnings;
        probe();
        messages = bag.read(topic.name());
    }

    private void probe() {
        String problem = "";
        try (Bag.Messages first = bag.read(topic.name())) {
            int samples = 0;
            for (Optional<Bag.Message> message = first.next();
                    message.isPresent() && samples < DEPTH_SAMPLES;
                    message = first.next()) {
                try (Mats mats = new Mats()) {
                    Mat grey = new ImageMessage("the first", message.get()).grey(mats);
                    if (width == 0) {
                        width = grey.cols();
                        height = grey.rows();
                    }
                    depth = depth.holding(grey);
                    samples += grey.depth() == CvType.CV_8U ? DEPTH_SAMPLES : 1;
                } catch (InputException e) {
                    problem = problem.isEmpty() ? "; " + e.getMessage() : problem;
                }
            }
        }
        if (width == 0) {
            throw new InputException(file + ": none of the images on " + topic.name() + " can be read" + problem);
        }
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
        return OptionalInt.of((int) Math.min(Integer.MAX_VALUE, topic.count()));
    }

    @Override
    public Optional<Calibration> calibration() {
        return CameraInfo.of(file, bag, topic.name());
    }

    @Override
    public Optional<Frame> next() {
        return messages.next().map(message -> frame(next++, message));
    }

    private Frame frame(int index, Bag.Message message) {
        String name = "message " + index + " of " + topic.name() + " in " + file;
        ImageMessage image = new ImageMessage(name, message);
        double time = timeOf(image.stamp(), message.recorded());
        memory.note(width, height);
        try (Mats mats = new Mats()) {
            Mat grey = image.grey(mats);
            if (grey.cols() != width || grey.rows() != height) {
                throw new InputException(name + " is " + grey.cols() + "x" + grey.rows() + ", and the first image "
                        + width + "x" + height);
            }
            BitDepth needed = depth.holding(grey, name, warnings::add);
            depth = needed;
            return new Frame(index, time, OpenCv.toImage(needed.toEight(grey, mats))).withColour(() -> {
                try (Mats own = new Mats()) {
                    return OpenCv.toPhoto(needed.toEight(image.colour(own), own));
                }
            });
        } catch (InputException e) {
            throw new UnreadableFrameException(index, time, String.valueOf(e.getMessage()));
        }
    }

    /** A simulator's clock starts at zero too, so only a stamp that stays there counts as missing. */
    private double timeOf(long stamp, long recorded) {
        boolean missing = stamp == 0 && (next > 1 || secondHasNoStamp());
        if (missing) {
            warnings.add(file + ": images on " + topic.name()
                    + " have no time in their headers, so the time of their recording is used");
        }
        return (missing ? recorded : stamp) / 1e9;
    }

    private boolean secondHasNoStamp() {
        try (Bag.Messages first = bag.read(topic.name())) {
            return first.next()
                    .flatMap(any -> first.next())
                    .filter(second -> new ImageMessage("", second).stamp() == 0)
                    .isPresent();
        }
    }

    @Override
    public void skip(int count) {
        for (int i = 0; i < count && messages.next().isPresent(); i++) {
            next++;
        }
    }

    @Override
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    @Override
    public void close() {
        messages.close();
    }
}
