package dev.loupe.runtime.internal.map;

import com.google.common.primitives.Doubles;
import dev.loupe.api.math.Similarity;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** The tables of format 1. SQLite has no checksums, so each table's is kept in the table {@code checksums}. */
enum Table {
    META("key TEXT PRIMARY KEY, value TEXT"),
    CAMERAS("id INTEGER PRIMARY KEY, width INTEGER, height INTEGER, calibration TEXT"),
    KEYFRAMES("id INTEGER PRIMARY KEY, camera INTEGER, frame INTEGER, time REAL, metric INTEGER, "
            + "x REAL, y REAL, z REAL, qx REAL, qy REAL, qz REAL, qw REAL, scale REAL, features BLOB"),
    DESCRIPTORS("keyframe INTEGER PRIMARY KEY, binary INTEGER, length INTEGER, data BLOB"),
    PICTURES("keyframe INTEGER PRIMARY KEY, jpeg BLOB, thumbnail BLOB, colours BLOB"),
    LANDMARKS("id INTEGER PRIMARY KEY, x REAL, y REAL, z REAL"),
    OBSERVATIONS("keyframe INTEGER, feature INTEGER, landmark INTEGER"),
    LINKS("id INTEGER PRIMARY KEY, a INTEGER, b INTEGER, kind TEXT, "
            + "x REAL, y REAL, z REAL, qx REAL, qy REAL, qz REAL, qw REAL, scale REAL"),
    LOOP_MODEL("detector TEXT, data BLOB");

    /** A statement inserts many rows, since each call costs more than a row does. */
    private static final int BATCH_VALUES = 480;

    private static final int BATCH_BYTES = 1 << 20;

    private final String columns;

    Table(String columns) {
        this.columns = columns;
    }

    private String sqlName() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Each column's type, by its first letter. */
    private String types() {
        return Stream.of(columns.split(", ", -1))
                .map(column -> column.substring(column.indexOf(' ') + 1).substring(0, 1))
                .collect(Collectors.joining());
    }

    /** Takes the values of one row: Integers, Doubles, Strings, byte arrays, and poses, which fill eight columns. */
    interface Sink {
        void add(Object... row) throws SQLException;
    }

    /** Gives the rows of one item, which has a place in its list. */
    interface Layout<T> {
        void write(int place, T item, Sink rows) throws SQLException;
    }

    /** An interrupt ends the writing. */
    <T> void write(Connection database, Iterable<T> items, Layout<T> layout) throws SQLException {
        Checksum checksum = new Checksum();
        List<Object> waiting = new ArrayList<>();
        Map<Integer, PreparedStatement> inserts = new HashMap<>();
        try (Statement statement = database.createStatement()) {
            statement.execute("CREATE TABLE " + sqlName() + " (" + columns + ")");
            Sink sink = row -> {
                if (waiting.size() >= BATCH_VALUES || checksum.batchBytes > BATCH_BYTES) {
                    insert(database, inserts, waiting);
                    checksum.batchBytes = 0;
                }
                int first = waiting.size();
                for (Object value : row) {
                    waiting.addAll(
                            value instanceof Similarity pose ? Doubles.asList(Poses.numbers(pose)) : List.of(value));
                }
                waiting.subList(first, waiting.size()).forEach(checksum::add);
            };
            int place = 0;
            for (T item : items) {
                layout.write(place++, item, sink);
            }
            if (!waiting.isEmpty()) {
                insert(database, inserts, waiting);
            }
            statement.execute("CREATE TABLE IF NOT EXISTS checksums (name TEXT PRIMARY KEY, crc INTEGER)");
            statement.execute("INSERT INTO checksums VALUES ('" + sqlName() + "', " + checksum.crc.getValue() + ")");
        }
    }

    /** The statements are closed with the database. */
    private void insert(Connection database, Map<Integer, PreparedStatement> inserts, List<Object> values)
            throws SQLException {
        if (Thread.currentThread().isInterrupted()) {
            throw new SQLException("interrupted");
        }
        PreparedStatement insert = inserts.get(values.size());
        if (insert == null) {
            String row = "(" + String.join(",", Collections.nCopies(types().length(), "?")) + ")";
            insert = database.prepareStatement("INSERT INTO " + sqlName() + " VALUES "
                    + String.join(",", Collections.nCopies(values.size() / types().length(), row)));
            inserts.put(values.size(), insert);
        }
        for (int i = 0; i < values.size(); i++) {
            insert.setObject(i + 1, values.get(i));
        }
        insert.executeUpdate();
        values.clear();
    }

    /** Hands over each row in the order written, and throws at the end if they are not the rows that were written. */
    void read(Connection database, Consumer<Row> reader) throws SQLException {
        Checksum checksum = new Checksum();
        String types = types();
        try (Statement statement = database.createStatement()) {
            try (ResultSet rows = statement.executeQuery("SELECT * FROM " + sqlName() + " ORDER BY rowid")) {
                while (rows.next()) {
                    Object[] values = new Object[types.length()];
                    for (int i = 0; i < values.length; i++) {
                        values[i] = value(rows, i + 1, types.charAt(i));
                        checksum.add(values[i]);
                    }
                    reader.accept(new Row(values));
                }
            }
            try (ResultSet stored =
                    statement.executeQuery("SELECT crc FROM checksums WHERE name = '" + sqlName() + "'")) {
                if (!stored.next() || stored.getLong(1) != checksum.crc.getValue()) {
                    throw new SQLException("the checksum of its table '" + sqlName() + "' is wrong");
                }
            }
        }
    }

    private static Object value(ResultSet rows, int column, char type) throws SQLException {
        return switch (type) {
            case 'I' -> rows.getInt(column);
            case 'R' -> rows.getDouble(column);
            case 'T' -> Objects.requireNonNullElse(rows.getString(column), "");
            default -> Objects.requireNonNullElse(rows.getBytes(column), new byte[0]);
        };
    }

    /** The values of one row, by column from 0. */
    record Row(Object[] values) {
        int integer(int column) {
            return (Integer) values[column];
        }

        double real(int column) {
            return (Double) values[column];
        }

        String text(int column) {
            return (String) values[column];
        }

        Similarity pose(int firstColumn) {
            double[] numbers = new double[Poses.NUMBERS];
            Arrays.setAll(numbers, i -> real(firstColumn + i));
            return Poses.of(numbers);
        }

        byte[] blob(int column) {
            return (byte[]) values[column];
        }
    }

    private static final class Checksum {
        private final CRC32 crc = new CRC32();
        private final ByteBuffer number = ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        private long batchBytes;

        void add(Object value) {
            byte[] data;
            if (value instanceof Number given) {
                // SQLite keeps no negative zero.
                data = number.putDouble(0, given.doubleValue() + 0.0).array();
            } else {
                data = value instanceof String text ? text.getBytes(StandardCharsets.UTF_8) : (byte[]) value;
            }
            crc.update(data);
            batchBytes += data.length;
        }
    }
}
