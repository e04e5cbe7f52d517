package dev.loupe.bags;

import dev.loupe.bags.RecordReader.Request;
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
    record Layout(long records, OptionalLong index, boolean whole, Function<Request, RecordReader> reader) {}

    private final Path file;
    private final Layout layout;

    private final Consumer<String> warnings;
    private final Map<Integer, Topic> channels;

    RecordBag(Path file, Layout layout, Consumer<String> warnings) {
        this.file = file;
        this.layout = layout;
        this.warnings = warnings;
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
        try (RecordReader reader = layout.reader().apply(new Request(file, start, Map.of(), Set.of(), faults))) {
            return reader.channelsToTheEnd();
        }
    }

    @Override
    public List<Topic> topics() {
        return Topic.merge(channels.values().stream());
    }

    @Override
    public Messages read(Set<String> topics) {
        return layout.reader().apply(new Request(file, layout.records(), channels, topics, warnings));
    }
}
