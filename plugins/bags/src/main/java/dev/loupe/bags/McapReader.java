package dev.loupe.bags;

import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The records of an MCAP file. Each has an opcode, a length and fields. */
final class McapReader extends RecordReader {
    static final String MAGIC = "\u0089MCAP0\r\n";

    private static final int FOOTER = 2;
    private static final int SCHEMA = 3;
    private static final int CHANNEL = 4;
    private static final int MESSAGE = 5;
    private static final int CHUNK = 6;
    private static final int STATISTICS = 11;
    private static final int DATA_END = 15;

    /** In bytes: the footer's fields, those before a message's data, and the totals before the channels' counts. */
    private static final int FOOTER_FIELDS = 20;

    private static final int MESSAGE_FIELDS = 22;
    private static final int TOTALS = 42;

    private final Map<Integer, String> schemas = new HashMap<>();

    McapReader(Request request) {
        super(request);
    }

    static RecordBag.Layout layoutOf(Path file) throws IOException {
        long footer = Files.size(file) - FOOTER_FIELDS - MAGIC.length();
        if (footer < MAGIC.length()) {
            throw new EOFException();
        }
        try (Section in = Section.ofFile(file, footer)) {
            long summary = in.fields(FOOTER_FIELDS).int64();
            boolean whole = new String(in.bytes(MAGIC.length()), StandardCharsets.ISO_8859_1).equals(MAGIC);
            long index = whole && summary > 0 && summary < footer ? summary : 0;
            return new RecordBag.Layout(MAGIC.length(), index, whole, McapReader::new);
        }
    }

    @Override
    Optional<Bag.Message> record(Section in) throws IOException {
        int opcode = in.fields(1).uint8();
        long length = in.fields(8).int64();
        switch (opcode) {
            case MESSAGE -> {
                Fields fields = in.fields(MESSAGE_FIELDS);
                int channel = fields.uint16();
                fields.uint32();
                return message(channel, fields.int64(), in, length - MESSAGE_FIELDS);
            }
            case SCHEMA -> {
                Fields fields = in.fields(length);
                schemas.put(fields.uint16(), fields.string());
            }
            case CHANNEL -> channel(in.fields(length));
            case CHUNK -> chunk(in);
            case STATISTICS -> {
                in.skip(TOTALS);
                Fields counts = Fields.packed(in.fields(length - TOTALS).array());
                while (counts.hasMore()) {
                    count(counts.uint16(), counts.int64());
                }
            }
            case DATA_END, FOOTER -> end();
            case 0 -> throw new IOException("no record");
            default -> in.skip(length);
        }
        return Optional.empty();
    }

    private void channel(Fields fields) {
        int id = fields.uint16();
        String type = schemas.getOrDefault(fields.uint16(), "");
        declare(id, new Bag.Topic(fields.string(), type, fields.string(), 0));
    }

    private void chunk(Section in) throws IOException {
        in.skip(2L * Long.BYTES);
        Fields fields = in.fields(16);
        long size = fields.int64();
        int crc = fields.int32();
        String compression = new String(in.bytes(fields.uint32()), StandardCharsets.UTF_8);
        enterChunk(compression, in.fields(8).int64(), size, crc);
    }
}
