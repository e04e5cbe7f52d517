package dev.loupe.bags;

import dev.loupe.api.input.InputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The records of a ROS 1 bag of format 2.0. Each has a header of named values, and data. */
final class Ros1Reader extends RecordReader {
    static final String MAGIC = "#ROSBAG V";

    private static final String FIRST_LINE = MAGIC + "2.0\n";
    private static final int MESSAGE = 2;
    private static final int CHUNK = 5;
    private static final int CHUNK_INFO = 6;
    private static final int CONNECTION = 7;

    /** The values are binary, and ISO 8859-1 keeps each of their bytes. */
    private record Header(Map<String, String> values) {
        static Header of(Fields list) {
            Map<String, String> values = new HashMap<>();
            while (list.hasMore()) {
                String[] pair = new String(list.array(), StandardCharsets.ISO_8859_1).split("=", 2);
                values.put(pair[0], pair[pair.length - 1]);
            }
            return new Header(values);
        }

        static Header read(Section in) throws IOException {
            return of(in.fields(in.fields(4).uint32()));
        }

        String text(String name) {
            return values.getOrDefault(name, "");
        }

        Fields number(String name) {
            return Fields.packed(text(name).getBytes(StandardCharsets.ISO_8859_1));
        }
    }

    Ros1Reader(Request request) {
        super(request);
    }

    static RecordBag.Layout layoutOf(Path file) throws IOException {
        try (Section in = Section.ofFile(file, 0)) {
            if (!new String(in.bytes(FIRST_LINE.length()), StandardCharsets.ISO_8859_1).equals(FIRST_LINE)) {
                throw new InputException(
                        file + ": only ROS bags of format 2.0 can be read; rosbag fix converts an older one");
            }
            Header header = Header.read(in);
            if (!header.text("encryptor").matches("|.*NoEncryptor")) {
                throw new InputException(file + " is encrypted; decrypt it with rosbag decrypt");
            }
            // The recorder fills in the index's place when it closes the file.
            long index = header.number("index_pos").int64();
            boolean whole = index > 0 && index < in.position() + in.left();
            return new RecordBag.Layout(FIRST_LINE.length(), whole ? index : 0, whole, Ros1Reader::new);
        }
    }

    @Override
    Optional<Bag.Message> record(Section in) throws IOException {
        Header header = Header.read(in);
        long length = in.fields(4).uint32();
        switch (header.number("op").uint8()) {
            case MESSAGE -> {
                return message(
                        header.number("conn").int32(), header.number("time").time(), in, length);
            }
            case CHUNK -> {
                long size = header.number("size").uint32();
                enterChunk(header.text("compression"), length, size, 0);
            }
            case CONNECTION -> {
                String type = Header.of(in.fields(length)).text("type");
                declare(header.number("conn").int32(), new Bag.Topic(header.text("topic"), type, "ros1", 0));
            }
            case CHUNK_INFO -> {
                Fields counts = in.fields(length);
                while (counts.hasMore()) {
                    count(counts.int32(), counts.uint32());
                }
            }
            default -> in.skip(length);
        }
        return Optional.empty();
    }
}
