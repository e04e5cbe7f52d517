package dev.loupe.bags;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.plugin.Part;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** One camera of a bag. */
@Part(
        name = "bag",
        doc = "A ROS 1 bag, a ROS 2 bag's folder or .db3 file, or an MCAP file; --topic chooses its camera.")
public final class BagFormat implements InputFormat {
    private static final Pattern NO_PICTURE = Pattern.compile("(?i)depth|disparity");

    @Override
    public Fit fit(Path input) {
        return BagFiles.isBag(input) ? Fit.EXACT : Fit.NONE;
    }

    @Override
    public boolean hasTopics() {
        return true;
    }

    @Override
    public FrameSource open(Path input, Settings settings) {
        Set<String> warnings = new CopyOnWriteArraySet<>();
        Bag bag = BagFiles.open(input, warnings::add);
        return new BagSource(bag, camera(bag, settings.topic(), warnings), warnings);
    }

    /** The named topic, or else the only camera. {@code warnings} may explain why there is none. */
    private static Bag.Topic camera(Bag bag, Optional<String> name, Set<String> warnings) {
        List<Bag.Topic> all = bag.topics();
        List<Bag.Topic> images = all.stream().filter(ImageMessage::canDecode).toList();
        if (images.isEmpty()) {
            throw new InputException(bag.path() + " has no message of ROS's types Image or CompressedImage"
                    + (all.isEmpty() ? "" : ". Its topics are:" + listed(all))
                    + warnings.stream().map(warning -> "\n" + warning).collect(Collectors.joining()));
        }
        if (name.isPresent()) {
            String wanted = name.get().replaceFirst("^/", "");
            for (Bag.Topic topic : images) {
                if (topic.name().replaceFirst("^/", "").equals(wanted)) {
                    return topic;
                }
            }
            throw new InputException(
                    bag.path() + " has no images on the topic " + name.get() + ". It has them on:" + listed(images));
        }
        List<Bag.Topic> cameras = new ArrayList<>(images);
        cameras.removeIf(topic -> NO_PICTURE.matcher(topic.name()).find());
        for (Bag.Topic raw : images) {
            cameras.removeIf(
                    topic -> topic.name().equals(raw.name() + "/compressed") && raw.count() >= topic.count() * 0.9);
        }
        if (cameras.size() != 1) {
            String problem = cameras.isEmpty() ? " seems to have only depth images" : " has several cameras";
            throw new InputException(bag.path() + problem + "; choose one with --topic:" + listed(images));
        }
        return cameras.get(0);
    }

    private static String listed(List<Bag.Topic> topics) {
        return topics.stream()
                .map(topic -> "\n  " + topic.name() + "  " + topic.type() + "  " + topic.count()
                        + (topic.count() == 1 ? " message" : " messages"))
                .collect(Collectors.joining());
    }
}
