package dev.loupe.bags;

import dev.loupe.api.input.InputException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Chooses a bag's camera. */
final class ImageTopics {
    static final String COMPRESSED = "sensor_msgs/CompressedImage";

    private static final String RAW = "sensor_msgs/Image";
    private static final Pattern NO_PICTURE = Pattern.compile("(?i)depth|disparity");

    private ImageTopics() {}

    /** The named topic, or else the only camera. {@code warnings} may explain why there is none. */
    static Bag.Topic choose(Path bag, List<Bag.Topic> all, Optional<String> name, Set<String> warnings) {
        List<Bag.Topic> images = all.stream()
                .filter(topic -> topic.type().equals(RAW) || topic.type().equals(COMPRESSED))
                .filter(Bag.Topic::isReadable)
                .toList();
        if (images.isEmpty()) {
            throw new InputException(bag + " has no message of ROS's types Image or CompressedImage"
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
                    bag + " has no images on the topic " + name.get() + ". It has them on:" + listed(images));
        }
        List<Bag.Topic> cameras = images.stream()
                .filter(topic -> !NO_PICTURE.matcher(topic.name()).find())
                .filter(topic -> images.stream()
                        .noneMatch(raw ->
                                topic.name().equals(raw.name() + "/compressed") && raw.count() >= topic.count() * 0.9))
                .toList();
        if (cameras.size() != 1) {
            throw new InputException(
                    bag + (cameras.isEmpty() ? " seems to have only depth images" : " has several cameras")
                            + "; choose one with --topic:" + listed(images));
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
