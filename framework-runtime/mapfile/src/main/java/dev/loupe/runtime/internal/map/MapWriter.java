package dev.loupe.runtime.internal.map;

import com.google.common.collect.Lists;
import com.google.common.primitives.Doubles;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapView;
import dev.loupe.api.output.KeyframePicture;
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
                writeTables(data, database);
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

    private static void writeTables(MapData data, Connection database) throws SQLException {
        Table.META.write(
                database, meta(data).entrySet(), (n, entry, rows) -> rows.add(entry.getKey(), entry.getValue()));
        Table.CAMERAS.write(
                database,
                data.cameras(),
                (id, camera, rows) -> rows.add(id, camera.width(), camera.height(), camera.calibration()));
        Table.KEYFRAMES.write(database, data.keyframes(), (id, entry, rows) -> {
            Keyframe own = entry.keyframe();
            byte[] features = Blobs.of(own.features());
            int metric = entry.metric() ? 1 : 0;
            rows.add(id, entry.camera(), own.frame(), own.time(), metric, entry.worldFromKeyframe(), features);
        });
        Table.DESCRIPTORS.write(database, data.keyframes(), (id, entry, rows) -> {
            Descriptors own = entry.keyframe().features().descriptors();
            rows.add(id, own.isBinary() ? 1 : 0, own.length(), Blobs.of(own));
        });
        Table.PICTURES.write(database, data.keyframes(), (id, entry, rows) -> {
            if (entry.picture().isPresent()) {
                KeyframePicture picture = entry.picture().get().get();
                rows.add(id, picture.jpeg(), picture.thumbnail(), picture.colours());
            }
        });
        List<List<Double>> points = Lists.partition(Doubles.asList(data.points()), 3);
        Table.LANDMARKS.write(
                database, points, (id, point, rows) -> rows.add(id, point.get(0), point.get(1), point.get(2)));
        Table.OBSERVATIONS.write(database, data.keyframes(), (id, entry, rows) -> {
            for (int feature = 0; feature < entry.landmarks().length; feature++) {
                if (entry.landmarks()[feature] != MapView.NONE) {
                    rows.add(id, feature, entry.landmarks()[feature]);
                }
            }
        });
        Table.LINKS.write(database, data.links(), (id, link, rows) -> {
            String kind = link.kind().name().toLowerCase(Locale.ROOT);
            rows.add(id, link.a(), link.b(), kind, link.aFromB());
        });
        List<MapData.LoopModel> models = data.making().loopModel().stream().toList();
        Table.LOOP_MODEL.write(database, models, (n, model, rows) -> rows.add(model.detector(), model.bytes()));
    }

    private static Map<String, String> meta(MapData data) {
        Map<String, String> meta = new TreeMap<>();
        meta.put("pipeline", data.making().pipeline());
        meta.put("lensBend", Double.toString(data.lensBend().coefficient()));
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
        data.making().verdict().ifPresent(verdict -> meta.put("verdict", verdict.toJson()));
        data.scales().forEach((map, scale) -> meta.put("scale." + map, StoredScale.toJson(scale)));
        return meta;
    }
}
