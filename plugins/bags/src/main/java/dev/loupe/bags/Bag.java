package dev.loupe.bags;

import java.nio.BufferUnderflowException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A recording of messages, whatever its container. It holds no file open; each reading does. */
interface Bag {
    /**
     * A named stream of messages.
     *
     * @param type as ROS 1 writes it, such as {@code sensor_msgs/Image}
     * @param encoding {@code ros1}, {@code cdr}, or one that cannot be read
     */
    record Topic(String name, String type, String encoding, long count) {
        public Topic {
            type = type.replace("/msg/", "/");
        }

        boolean isReadable() {
            return encoding.matches("ros1|cdr");
        }

        Topic withCount(long value) {
            return new Topic(name, type, encoding, value);
        }

        /** One topic for each name, in their order, with the counts summed. Those with no message are left out. */
        static List<Topic> merge(Stream<Topic> topics) {
            return List.copyOf(topics.filter(topic -> topic.count > 0)
                    .collect(Collectors.toMap(
                            Topic::name, topic -> topic, (a, b) -> a.withCount(a.count + b.count), TreeMap::new))
                    .values());
        }
    }

    /** {@code recorded} is the container's time, in nanoseconds. */
    record Message(Topic topic, long recorded, byte[] data) {
        Fields fields() {
            return topic.encoding().equals("cdr") ? Fields.ofCdr(data) : Fields.packed(data);
        }

        /** The header's time in nanoseconds; 0 if it has none. */
        long stamp() {
            try {
                return fields().header();
            } catch (BufferUnderflowException reportedWhenDecoded) {
                return 0;
            }
        }
    }

    /** Messages in the order in which they are stored. Damage is told to the bag's warnings, and passed over. */
    interface Messages extends AutoCloseable {
        Optional<Message> next();

        @Override
        void close();
    }

    List<Topic> topics();

    Messages read(Set<String> topics);

    default Messages read(String topic) {
        return read(Set.of(topic));
    }
}
