package dev.loupe.runtime.internal.map;

import com.google.common.primitives.Doubles;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.output.OutputFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sqlite.SQLiteConfig;

/** Writes a map as a new database beside the old, which it then replaces: so the file is whole at every moment. */
public final class MapWriter {
    public static final String NAME = "map.loupe";
    /** "LOUP". */
    static final int APPLICATION_ID = 0x4C4F5550;

    static final int FORMAT = 1;

    private MapWriter() {}

    public static void write(MapData data, OutputFolder folder) throws IOException {
        folder.writeFile(NAME, content(data));
    }

    public static void checkpoint(MapData data, OutputFolder folder) throws IOException {
        folder.writeInterim(NAME, content(data));
    }

    private static OutputFolder.Content<Path> content(MapData data) {
        return file -> {
            SQLiteConfig config = new SQLiteConfig();
            config.setJournalMode(SQLiteConfig.JournalMode.OFF);
            config.setSynchronous(SQLiteConfig.SynchronousMode.OFF);
            config.setGetGeneratedKeys(false);
            try (Connection database = config.createConnection(address(file.toUri()));
                    Statement statement = database.createStatement()) {
                statement.execute("PRAGMA page_size = 16384");
                statement.execute("PRAGMA application_id = " + APPLICATION_ID);
                statement.execute("PRAGMA user_version = " + FORMAT);
                database.setAutoCommit(false);
                for (Table table : Table.values()) {
                    table.write(database, rows(table, data));
                }
                database.commit();
            } catch (SQLException e) {
                throw new IOException(e.getMessage(), e);
            }
        };
    }

    /** SQLite refuses a URI with a host, which is how Java writes a UNC path; it takes the server in the path. */
    static String address(java.net.URI file) {
        return "jdbc:sqlite:"
                + (file.getRawAuthority() == null ? file : "file:////" + file.getRawAuthority() + file.getRawPath());
    }

    private static Stream<List<Object>> rows(Table table, MapData data) {
        return switch (table) {
            case META -> meta(data).entrySet().stream().map(entry -> List.of(entry.getKey(), entry.getValue()));
            case CAMERAS ->
                numbered(data.cameras(), camera -> List.of(camera.width(), camera.height(), camera.calibration()));
            case KEYFRAMES ->
                numbered(
                        data.keyframes(),
                        entry -> join(
                                List.of(
                                        entry.camera(),
                                        entry.keyframe().frame(),
                                        entry.keyframe().time(),
                                        entry.metric() ? 1 : 0),
                                join(
                                        numbers(entry.worldFromKeyframe()),
                                        List.of(Blobs.of(entry.keyframe().features())))));
            case DESCRIPTORS ->
                numbered(data.keyframes(), entry -> {
                    Descriptors rows = entry.keyframe().features().descriptors();
                    return List.of(rows.isBinary() ? 1 : 0, rows.length(), Blobs.of(rows));
                });
            case PICTURES ->
                data.keyframes().stream()
                        .flatMap(entry -> entry.picture().stream()
                                .map(Supplier::get)
                                .map(picture -> List.of(
                                        entry.keyframe().id(),
                                        picture.jpeg(),
                                        picture.thumbnail(),
                                        picture.colours())));
            case LANDMARKS ->
                IntStream.range(0, data.points().length / 3)
                        .mapToObj(i ->
                                List.of(i, data.points()[3 * i], data.points()[3 * i + 1], data.points()[3 * i + 2]));
            case OBSERVATIONS ->
                data.keyframes().stream()
                        .flatMap(entry -> IntStream.range(0, entry.landmarks().length)
                                .filter(feature -> entry.landmarks()[feature] != MapView.NONE)
                                .mapToObj(feature ->
                                        List.of(entry.keyframe().id(), feature, entry.landmarks()[feature])));
            case LINKS ->
                numbered(
                        data.links(),
                        link -> join(
                                List.of(link.a(), link.b(), link.kind().name().toLowerCase(Locale.ROOT)),
                                numbers(link.aFromB())));
            case LOOP_MODEL ->
                data.making().loopModel().stream().map(model -> List.of(model.detector(), model.bytes()));
        };
    }

    private static Map<String, String> meta(MapData data) {
        Map<String, String> meta = new TreeMap<>(Map.of(
                "pipeline",
                data.making().pipeline(),
                "lensBend",
                Double.toString(data.lensBend().coefficient())));
        data.making().cameraHeight().ifPresent(height -> meta.put("cameraHeight", Double.toString(height)));
        data.making().descriptor().forEach((key, value) -> meta.put("descriptor." + key, value));
        for (int i = 0; i < data.cameras().size(); i++) {
            meta.put("camera." + i, data.cameras().get(i).correctionsToJson());
        }
        int recordings = 0;
        for (int i = 0; i < data.making().runs().size(); i++) {
            StoredFrames run = data.making().runs().get(i);
            meta.put("frames." + i, run.toJson());
            if (run.footage().isPresent()) {
                meta.put("recording." + recordings++, run.footage().get().toJson(i));
            }
        }
        data.scales().forEach((map, scale) -> meta.put("scale." + map, StoredScale.toJson(scale)));
        return meta;
    }

    private static <T> Stream<List<Object>> numbered(List<T> items, Function<T, List<Object>> columns) {
        return IntStream.range(0, items.size()).mapToObj(i -> join(List.of(i), columns.apply(items.get(i))));
    }

    private static List<Object> join(List<Object> first, List<Object> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private static List<Object> numbers(Similarity pose) {
        return List.copyOf(Doubles.asList(Poses.numbers(pose)));
    }
}
