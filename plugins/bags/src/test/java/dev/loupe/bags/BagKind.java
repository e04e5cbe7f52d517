package dev.loupe.bags;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.apache.commons.compress.compressors.CompressorStreamFactory;

/** Writes messages in each container. Message number n is recorded at 1000 + n seconds, and chunks hold four. */
enum BagKind {
    ROS1("none"),
    ROS1_BZ2("bz2"),
    ROS1_LZ4("lz4"),
    MCAP(""),
    MCAP_ZSTD("zstd"),
    MCAP_LZ4("lz4"),
    DB3("none"),
    DB3_ZSTD("zstd");

    private static final int CHUNK = 4;

    private final String compression;

    BagKind(String compression) {
        this.compression = compression;
    }

    /** Returns the file. */
    Path write(Path folder, String stem, List<RosMessage> messages) throws IOException, SQLException {
        List<RosMessage> channels = List.copyOf(messages.stream()
                .collect(Collectors.toMap(RosMessage::topic, first -> first, (a, b) -> a, TreeMap::new))
                .values());
        List<String> topics = channels.stream().map(RosMessage::topic).toList();
        Files.createDirectories(folder);
        if (name().startsWith("DB3")) {
            return db3(folder.resolve(stem + ".db3"), messages, channels, topics);
        }
        return name().startsWith("ROS1")
                ? Files.write(folder.resolve(stem + ".bag"), ros1(messages, channels, topics))
                : Files.write(folder.resolve(stem + ".mcap"), mcap(messages, channels, topics));
    }

    private static long recorded(int number) {
        return (1000L + number) * 1_000_000_000;
    }

    private static RosMessage.Bytes bytes() {
        return new RosMessage.Bytes(false);
    }

    private byte[] packed(byte[] plain) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = compression.isEmpty() || compression.equals("none")
                ? packed
                : new CompressorStreamFactory()
                        .createCompressorOutputStream(
                                Map.of("bz2", "bzip2", "lz4", "lz4-framed").getOrDefault(compression, compression),
                                packed)) {
            out.write(plain);
        }
        return packed.toByteArray();
    }

    private static byte[] field(String name, RosMessage.Bytes value) {
        return field(name, new String(value.toArray(), StandardCharsets.ISO_8859_1));
    }

    private static byte[] field(String name, String value) {
        return bytes().string(name + "=" + value).toArray();
    }

    private static byte[] ros1Record(int op, byte[] data, byte[]... fields) {
        RosMessage.Bytes header = bytes().raw(field("op", bytes().number(1, op)));
        Stream.of(fields).forEach(header::raw);
        return bytes().array(header.toArray()).array(data).toArray();
    }

    private byte[] ros1(List<RosMessage> messages, List<RosMessage> channels, List<String> topics) throws IOException {
        RosMessage.Bytes connections = bytes();
        RosMessage.Bytes counts = bytes();
        for (int id = 0; id < channels.size(); id++) {
            String topic = topics.get(id);
            connections.raw(ros1Record(
                    7,
                    field("type", channels.get(id).type()),
                    field("conn", bytes().number(4, id)),
                    field("topic", topic)));
            counts.number(
                    4,
                    id,
                    messages.stream()
                            .filter(message -> message.topic().equals(topic))
                            .count());
        }
        RosMessage.Bytes body = bytes();
        for (int first = 0; first < messages.size(); first += CHUNK) {
            RosMessage.Bytes chunk = bytes().raw(first == 0 ? connections.toArray() : new byte[0]);
            for (int n = first; n < Math.min(messages.size(), first + CHUNK); n++) {
                chunk.raw(ros1Record(
                        2,
                        messages.get(n).encoded(false),
                        field(
                                "conn",
                                bytes().number(4, topics.indexOf(messages.get(n).topic()))),
                        field("time", bytes().time(recorded(n)))));
            }
            body.raw(ros1Record(
                    5,
                    packed(chunk.toArray()),
                    field("compression", compression),
                    field("size", bytes().number(4, chunk.size()))));
        }
        Function<Integer, byte[]> start = index -> bytes().raw("#ROSBAG V2.0\n".getBytes(StandardCharsets.US_ASCII))
                .raw(ros1Record(3, new byte[64], field("index_pos", bytes().number(8, index))))
                .toArray();
        return bytes().raw(start.apply(start.apply(0).length + body.size()))
                .raw(body.toArray())
                .raw(connections.toArray())
                .raw(ros1Record(6, counts.toArray()))
                .toArray();
    }

    private static byte[] mcapRecord(int opcode, RosMessage.Bytes content) {
        return bytes().number(1, opcode)
                .number(8, content.size())
                .raw(content.toArray())
                .toArray();
    }

    /** It has no summary, which is optional. */
    private byte[] mcap(List<RosMessage> messages, List<RosMessage> channels, List<String> topics) throws IOException {
        byte[] magic = "\u0089MCAP0\r\n".getBytes(StandardCharsets.ISO_8859_1);
        RosMessage.Bytes file =
                bytes().raw(magic).raw(mcapRecord(1, bytes().string("ros2").string("test")));
        for (int id = 0; id < channels.size(); id++) {
            file.raw(mcapRecord(
                    3,
                    bytes().number(2, id + 1)
                            .string(channels.get(id).type().replace("/", "/msg/"))
                            .string("ros2msg")
                            .string("")));
            file.raw(mcapRecord(
                    4,
                    bytes().number(2, id, id + 1)
                            .string(topics.get(id))
                            .string("cdr")
                            .number(4, 0)));
        }
        for (int first = 0; first < messages.size(); first += CHUNK) {
            RosMessage.Bytes chunk = bytes();
            for (int n = first; n < Math.min(messages.size(), first + CHUNK); n++) {
                chunk.raw(mcapRecord(
                        5,
                        bytes().number(2, topics.indexOf(messages.get(n).topic()))
                                .number(4, n)
                                .number(8, recorded(n), recorded(n))
                                .raw(messages.get(n).encoded(true))));
            }
            CRC32 crc = new CRC32();
            crc.update(chunk.toArray());
            byte[] packed = packed(chunk.toArray());
            file.raw(mcapRecord(
                    6,
                    bytes().number(8, 0, 0, chunk.size())
                            .number(4, crc.getValue())
                            .string(compression)
                            .number(8, packed.length)
                            .raw(packed)));
        }
        return file.raw(mcapRecord(15, bytes().number(4, 0)))
                .raw(mcapRecord(2, bytes().number(8, 0, 0).number(4, 0)))
                .raw(magic)
                .toArray();
    }

    private Path db3(Path file, List<RosMessage> messages, List<RosMessage> channels, List<String> topics)
            throws IOException, SQLException {
        try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + file.toUri());
                Statement statement = database.createStatement()) {
            database.setAutoCommit(false);
            statement.execute(
                    "CREATE TABLE topics(id INTEGER PRIMARY KEY, name TEXT, type TEXT, serialization_format TEXT)");
            statement.execute(
                    "CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER, timestamp INTEGER, data BLOB)");
            statement.execute("CREATE INDEX timestamp_idx ON messages (timestamp ASC)");
            for (int id = 0; id < channels.size(); id++) {
                statement.execute("INSERT INTO topics VALUES (" + id + ", '" + topics.get(id) + "', '"
                        + channels.get(id).type().replace("/", "/msg/") + "', 'cdr')");
            }
            try (PreparedStatement insert = database.prepareStatement("INSERT INTO messages VALUES (NULL, ?, ?, ?)")) {
                for (int n = 0; n < messages.size(); n++) {
                    insert.setInt(1, topics.indexOf(messages.get(n).topic()));
                    insert.setLong(2, recorded(n));
                    insert.setBytes(3, packed(messages.get(n).encoded(true)));
                    insert.execute();
                }
            }
            database.commit();
        }
        return file;
    }
}
