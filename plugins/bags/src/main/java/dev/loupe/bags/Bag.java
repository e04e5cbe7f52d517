package dev.loupe.bags;

import java.nio.BufferUnderflowException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A recording of messages, in one file or split into several. It holds no file open; each reading does. */
record Bag(Path path, List<Storage> files, Consumer<String> warnings) {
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

    /** One file, whatever its container. */
    interface Storage {
        /** A name may come more than once. */
        Collection<Topic> topics();

        Messages read(Set<String> topics);
    }

    /** One topic for each name, in their order, with the counts summed. Those with no message are left out. */
    List<Topic> topics() {
        Map<String, Topic> byName = new TreeMap<>();
        for (Storage file : files) {
            for (Topic topic : file.topics()) {
                if (topic.count > 0) {
                    byName.merge(topic.name, topic, (a, b) -> a.withCount(a.count + b.count));
                }
            }
        }
        return List.copyOf(byName.values());
    }

    Messages read(Set<String> topics) {
        Iterator<Storage> left = files.iterator();
        return new Messages() {
            private Messages current = left.next().read(topics);

            @Override
            public Optional<Message> next() {
                Optional<Message> message = current.next();
                while (message.isEmpty() && left.hasNext()) {
                    current.close();
                    current = left.next().read(topics);
                    message = current.next();
                }
                return message;
            }

            @Override
            public void close() {
                current.close();
            }
        };
    }

    /** The time in a message's header, or that of its recording if the driver left the header's at zero. */
    double seconds(Message message, boolean firstOfTopic, Consumer<String> notices) {
        long stamp = message.stamp();
        if (stamp != 0 || (firstOfTopic && startsAtZero(message.topic))) {
            return stamp / 1e9;
        }
        notices.accept(path + ": messages on " + message.topic.name
                + " have no time in their headers, so the time of their recording is used");
        return message.recorded / 1e9;
    }

    /** A simulator's clock starts at zero, so a first stamp of zero is missing only if the second is zero as well. */
    private boolean startsAtZero(Topic topic) {
        try (Messages messages = read(Set.of(topic.name))) {
            messages.next();
            return messages.next().map(second -> second.stamp() != 0).orElse(true);
        }
    }
}
