package dev.loupe.bags;

import dev.loupe.api.input.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;

/** One {@code .db3} file of a ROS 2 bag. */
final class SqliteBag implements Bag.Storage {

    /** The most images that have a part on one page of the database. */
    private static final int MAX_ROWS_ON_A_PAGE = 9;

    private final Path file;
    private final Consumer<String> warnings;
    private final Map<Integer, Bag.Topic> topics = new HashMap<>();

    private long lastRow = Long.MAX_VALUE;

    SqliteBag(Path file, Consumer<String> warnings) {
        this.file = file;
        this.warnings = warnings;
        try (Connection database = connect();
                Statement statement = database.createStatement()) {
            try (ResultSet rows = statement.executeQuery("SELECT id, name, type, serialization_format FROM topics")) {
                while (rows.next()) {
                    topics.put(rows.getInt(1), new Bag.Topic(text(rows, 2), text(rows, 3), text(rows, 4), 0));
                }
            }
            count(statement);
        } catch (SQLException | IOException e) {
            throw new InputException(file + ": not a ROS 2 bag, or a damaged one: " + e.getMessage(), e);
        }
    }

    private static String text(ResultSet row, int column) throws SQLException {
        return String.valueOf(row.getString(column));
    }

    private Connection connect() throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(true);
        // WAL mode would make side files, which a read-only folder forbids. A log that is there must be read.
        boolean hasLog = Files.exists(file.resolveSibling(file.getFileName() + "-wal"));
        Connection database = config.createConnection(
                "jdbc:sqlite:file://" + file.toAbsolutePath().toUri().toString().replaceFirst("^file:(//(?=/))?", "")
                        + (hasLog ? "" : "?immutable=1"));
        try (Statement statement = database.createStatement()) {
            // Only so does SQLite open a file that is shorter than its header says. It stays read-only.
            statement.execute("PRAGMA writable_schema = ON");
            return database;
        } catch (SQLException e) {
            database.close();
            throw e;
        }
    }

    private void count(Statement statement) throws SQLException, IOException {
        boolean endsInsideAPage;
        try (ResultSet size = statement.executeQuery("PRAGMA page_size")) {
            endsInsideAPage = Files.size(file) % size.getInt(1) != 0;
        }
        long last = 0;
        try (ResultSet rows = statement.executeQuery("SELECT id, topic_id FROM messages ORDER BY id")) {
            while (rows.next()) {
                last = Math.max(last, rows.getLong(1));
                topics.computeIfPresent(rows.getInt(2), (id, topic) -> topic.withCount(topic.count() + 1));
            }
        } catch (SQLException e) {
            warnOfDamage();
        }
        if (endsInsideAPage) {
            // SQLite silently fills the rest of that page with zeros, so the rows that may lie on it are left out.
            warnOfDamage();
            lastRow = last - MAX_ROWS_ON_A_PAGE;
        }
    }

    private void warnOfDamage() {
        warnings.accept(file + " is cut short or damaged; the messages before the fault are used");
    }

    @Override
    public Collection<Bag.Topic> topics() {
        return topics.values();
    }

    @Override
    public Bag.Messages read(Set<String> names) {
        String ids = topics.entrySet().stream()
                .filter(entry -> names.contains(entry.getValue().name()))
                .map(entry -> entry.getKey().toString())
                .collect(Collectors.joining(","));
        try {
            return new Cursor(connect(), ids);
        } catch (SQLException e) {
            throw new InputException(file + ": " + e.getMessage(), e);
        }
    }

    private final class Cursor implements Bag.Messages {
        private final Connection database;
        private @Nullable ResultSet rows;

        Cursor(Connection database, String topicIds) {
            this.database = database;
            String query = "SELECT topic_id, timestamp, data FROM messages WHERE topic_id IN (" + topicIds
                    + ") AND id <= " + lastRow + " ORDER BY id";
            try {
                rows = database.createStatement().executeQuery(query);
            } catch (SQLException e) {
                warnOfDamage();
            }
        }

        @Override
        public Optional<Bag.Message> next() {
            try {
                if (rows != null && rows.next()) {
                    byte[] data = Objects.requireNonNullElse(rows.getBytes(3), new byte[0]);
                    Bag.Topic topic = Objects.requireNonNull(topics.get(rows.getInt(1)));
                    return Optional.of(new Bag.Message(topic, rows.getLong(2), data));
                }
            } catch (SQLException e) {
                warnOfDamage();
            }
            rows = null;
            return Optional.empty();
        }

        @Override
        public void close() {
            rows = null;
            try {
                database.close();
            } catch (SQLException e) {
                throw new InputException(file + ": " + e.getMessage(), e);
            }
        }
    }
}
