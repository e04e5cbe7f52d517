package dev.loupe.bags;

import dev.loupe.api.input.InputException;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/** A ROS 1 bag or an MCAP file. Both are a run of records, some of them packed in chunks, with an index at the end. */
final class RecordBag implements Bag {
    /** Where the records and the index start. A file may be whole and yet have no index. */
    record Layout(long records, OptionalLong index, boolean whole) {}

    /** Reads a file's first or last bytes. */
    @FunctionalInterface
    interface LayoutReader {
        Layout read(Path file) throws IOException;
    }

    private final Path file;
    private final Layout layout;
    private final Function<RecordReader.Request, RecordReader> readers;
    private final Consumer<String> warnings;
    private final Map<Integer, Topic> channels;

    RecordBag(
            Path file,
            LayoutReader layouts,
            Function<RecordReader.Request, RecordReader> readers,
            Consumer<String> warnings) {
        this.file = file;
        this.readers = readers;
        this.warnings = warnings;
        try {
            layout = layouts.read(file);
        } catch (IOException | BufferUnderflowException e) {
            throw new InputException(file + ": its header is damaged or cut short", e);
        }
        if (!layout.whole()) {
            warnings.accept(RecordReader.cutShort(file));
        }
        List<String> faults = new ArrayList<>();
        Map<Integer, Topic> indexed =
                layout.index().isPresent() ? scan(layout.index().getAsLong(), faults::add) : Map.of();
        boolean usable = faults.isEmpty() && indexed.values().stream().anyMatch(topic -> topic.count() > 0);
        channels = usable ? indexed : scan(layout.records(), warnings);
    }

    private Map<Integer, Topic> scan(long start, Consumer<String> faults) {
        try (RecordReader reader =
                readers.apply(new RecordReader.Request(file, start, Map.of(), name -> false, faults))) {
            return reader.channelsToTheEnd();
        }
    }

    @Override
    public List<Topic> topics() {
        return Topic.merge(channels.values().stream());
    }

    @Override
    public Messages read(Set<String> topics) {
        return readers.apply(new RecordReader.Request(file, layout.records(), channels, topics::contains, warnings));
    }
}
