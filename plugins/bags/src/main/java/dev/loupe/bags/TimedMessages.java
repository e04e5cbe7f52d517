package dev.loupe.bags;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Messages with the times in their headers, or the times of their recording where a driver left those at zero. A
 * simulator's clock starts at zero too, so a topic's first stamp counts as missing only if its second is zero as well.
 */
final class TimedMessages implements Bag.Messages {
    private final Path file;
    private final Bag.Messages messages;
    private final Consumer<String> warnings;
    private final Set<String> begun = new HashSet<>();

    /** By topic: first messages with a zero stamp, which wait for the second. */
    private final NavigableMap<String, Bag.Message> waiting = new TreeMap<>();

    private final Set<Bag.Message> trulyAtZero = new HashSet<>();
    private Bag.@Nullable Message ahead;

    TimedMessages(Path file, Bag.Messages messages, Consumer<String> warnings) {
        this.file = file;
        this.messages = messages;
        this.warnings = warnings;
    }

    /** Each topic's messages keep their order. */
    @Override
    public Optional<Bag.Message> next() {
        if (ahead != null) {
            Bag.Message second = ahead;
            ahead = null;
            return Optional.of(second);
        }
        for (Optional<Bag.Message> read = messages.next(); read.isPresent(); read = messages.next()) {
            Bag.Message message = read.get();
            String topic = message.topic().name();
            Bag.Message first = waiting.remove(topic);
            if (first != null) {
                ahead = message;
                if (message.stamp() != 0) {
                    trulyAtZero.add(first);
                }
                return Optional.of(first);
            }
            if (!begun.add(topic) || message.stamp() != 0) {
                return read;
            }
            waiting.put(topic, message);
        }
        if (waiting.isEmpty()) {
            return Optional.empty();
        }
        Bag.Message only = waiting.pollFirstEntry().getValue();
        trulyAtZero.add(only);
        return Optional.of(only);
    }

    /** The time of a message that {@link #next} gave. */
    double seconds(Bag.Message message) {
        long stamp = message.stamp();
        if (stamp != 0 || trulyAtZero.contains(message)) {
            return stamp / 1e9;
        }
        warnings.accept(file + ": messages on " + message.topic().name()
                + " have no time in their headers, so the time of their recording is used");
        return message.recorded() / 1e9;
    }

    @Override
    public void close() {
        messages.close();
    }
}
