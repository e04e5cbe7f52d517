package dev.loupe.bags;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.UnreadableFrameException;
import dev.loupe.opencv.FrameFactory;
import dev.loupe.opencv.Mats;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.stream.Stream;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** The messages of one image topic as frames. The first that can be decoded sets the size. */
final class BagSource implements FrameSource {
    /** The number of 16-bit images that tell how many bits the camera uses. */
    private static final int DEPTH_SAMPLES = 8;

    private final Bag bag;
    private final Bag.Topic topic;
    private final Set<String> damage;
    private final Set<String> warnings = new CopyOnWriteArraySet<>();
    private final Bag.Messages messages;
    private final FrameFactory frames;
    private int width;
    private int height;
    private int next;

    /** {@code damage} gets the bag's own warnings, and is safe on any thread. */
    BagSource(Bag bag, Bag.Topic topic, Set<String> damage) {
        this.bag = bag;
        this.topic = topic;
        this.damage = damage;
        frames = new FrameFactory(warnings::add);
        probe();
        messages = bag.read(Set.of(topic.name()));
    }

    private void probe() {
        String problem = "";
        try (Bag.Messages first = bag.read(Set.of(topic.name()))) {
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
                    frames.sample(grey);
                    samples += grey.depth() == CvType.CV_8U ? DEPTH_SAMPLES : 1;
                } catch (InputException e) {
                    problem = problem.isEmpty() ? "; " + e.getMessage() : problem;
                }
            }
        }
        if (width == 0) {
            throw new InputException(bag.path() + ": none of the images on " + topic.name() + " can be read" + problem);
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
        return CameraInfo.of(bag, topic.name());
    }

    @Override
    public Optional<Frame> next() {
        return messages.next().map(message -> frame(next++, message));
    }

    private Frame frame(int index, Bag.Message message) {
        String name = "message " + index + " of " + topic.name() + " in " + bag.path();
        ImageMessage image = new ImageMessage(name, message);
        double time = bag.seconds(message, index == 0, warnings::add);
        try (Mats mats = new Mats()) {
            Mat grey = image.grey(mats);
            if (grey.cols() != width || grey.rows() != height) {
                throw new InputException(name + " is " + grey.cols() + "x" + grey.rows() + ", and the first image "
                        + width + "x" + height);
            }
            return frames.frame(index, time, name, grey, image::colour);
        } catch (InputException e) {
            throw new UnreadableFrameException(index, time, String.valueOf(e.getMessage()));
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
        return Stream.concat(damage.stream(), warnings.stream()).toList();
    }

    @Override
    public List<String> damage() {
        return List.copyOf(damage);
    }

    @Override
    public void close() {
        messages.close();
    }
}
