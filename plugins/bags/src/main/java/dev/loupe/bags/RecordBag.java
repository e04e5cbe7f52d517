package dev.loupe.bags;

import dev.loupe.bags.RecordReader.Request;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/** A ROS 1 bag or an MCAP file. Both are a run of records, some of them packed in chunks, with an index at the end. */
final class RecordBag implements Bag.Storage {
    /** Where the records and the index start. A file may be whole and yet have no index, whose place is then 0. */
    record Layout(long records, long index, boolean whole, Function<Request, RecordReader> reader) {}

    private final Path file;
    private final Layout layout;

    private final Consumer<String> warnings;
    private final Map<Integer, Bag.Topic> channels;

    RecordBag(Path file, Layout layout, Consumer<String> warnings) {
        this.file = file;
        this.layout = layout;
        this.warnings = warnings;
        if (!layout.whole()) {
            warnings.accept(RecordReader.cutShort(file));
        }
        List<String> faults = new ArrayList<>();
        Map<Integer, Bag.Topic> indexed = layout.index() > 0 ? scan(layout.index(), faults::add) : Map.of();
        boolean usable = faults.isEmpty() && indexed.values().stream().anyMatch(topic -> topic.count() > 0);
        channels = usable ? indexed : scan(layout.records(), warnings);
    }

    private Map<Integer, Bag.Topic> scan(long start, Consumer<String> faults) {
        try (RecordReader reader = layout.reader().apply(new Request(file, start, Map.of(), Set.of(), faults))) {
            return reader.channelsToTheEnd();
        }
    }

    @Override
    public Collection<Bag.Topic> topics() {
        return channels.values();
    }

    @Override
    public Bag.Messages read(Set<String> topics) {
        return layout.reader().apply(new Request(file, layout.records(), channels, topics, warnings));
    }
}
