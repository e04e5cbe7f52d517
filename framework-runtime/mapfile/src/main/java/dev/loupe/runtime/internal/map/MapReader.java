package dev.loupe.runtime.internal.map;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.InputException;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.KeyframePicture;
import dev.loupe.api.telemetry.MetricScale;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.sqlite.SQLiteConfig;

/** Reads a whole map, or refuses it. The file is never written to. */
public final class MapReader {
    private static final int HEADER_BYTES = 100;
    private static final int FORMAT_AT = 60;
    private static final int APPLICATION_AT = 68;
    private static final double PROBE_BEND = 1e-3;

    private final Connection database;
    private final Function<Calibration, CameraModel> models;
    private final SortedMap<String, String> meta = new TreeMap<>();

    private MapReader(Connection database, Function<Calibration, CameraModel> models) {
        this.models = models;
        this.database = database;
    }

    /** {@code models} is asked only about an older map with several cameras. */
    public static MapData read(Path path, Function<Calibration, CameraModel> models) {
        checkHeader(path);
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(true);
        try (Connection database = config.createConnection(MapWriter.address(path.toUri()) + "?immutable=1")) {
            return new MapReader(database, models).map();
        } catch (SQLException | IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new InputException(path + ": the map is damaged: " + e.getMessage(), e);
        }
    }

    private static void checkHeader(Path path) {
        if (Files.isDirectory(path)) {
            throw new InputException(path + " is a folder; a run's map is the file " + MapWriter.NAME + " in it");
        }
        try (InputStream in = Files.newInputStream(path)) {
            ByteBuffer header = ByteBuffer.wrap(Arrays.copyOf(in.readNBytes(HEADER_BYTES), HEADER_BYTES));
            if (!new String(header.array(), StandardCharsets.ISO_8859_1).startsWith("SQLite format 3")) {
                throw new InputException(path + ": not a Loupe map, or a damaged one: it is no SQLite database");
            }
            if (header.getInt(APPLICATION_AT) != MapWriter.APPLICATION_ID) {
                throw new InputException(path + ": not a Loupe map, but another program's SQLite database");
            }
            if (header.getInt(FORMAT_AT) != MapWriter.FORMAT) {
                throw new InputException(path + ": a map of format " + header.getInt(FORMAT_AT)
                        + ", from a newer Loupe; this one reads format " + MapWriter.FORMAT);
            }
        } catch (IOException e) {
            throw InputException.of(path, e);
        }
    }

    private <T> List<T> all(Table table, Function<Table.Row, T> item) throws SQLException {
        List<T> items = new ArrayList<>();
        table.read(database, row -> items.add(item.apply(row)));
        return items;
    }

    private MapData map() throws SQLException {
        Table.META.read(database, row -> meta.put(row.text(0), row.text(1)));
        List<StoredCamera> cameras =
                all(Table.CAMERAS, row -> new StoredCamera(row.integer(1), row.integer(2), row.text(3)));
        List<MapData.Entry> keyframes = keyframes(cameras);
        int count = keyframes.size();
        DoubleStream.Builder points = DoubleStream.builder();
        Table.LANDMARKS.read(
                database, row -> points.add(row.real(1)).add(row.real(2)).add(row.real(3)));
        double[] positions = points.build().toArray();
        Table.OBSERVATIONS.read(
                database,
                row -> keyframes.get(row.integer(0)).landmarks()[row.integer(1)] =
                        Objects.checkIndex(row.integer(2), positions.length / 3));
        List<Link> links = all(Table.LINKS, row -> {
            int a = Objects.checkIndex(row.integer(1), count);
            int b = Objects.checkIndex(row.integer(2), count);
            return new Link(a, b, row.pose(4), Link.Kind.valueOf(row.text(3).toUpperCase(Locale.ROOT)));
        });
        return new MapData(making(count), corrected(cameras, keyframes), keyframes, positions, links, scales(count));
    }

    /** An older map states one bend, that of its last keyframe's camera. The others' show in their bearings. */
    private List<StoredCamera> corrected(List<StoredCamera> plain, List<MapData.Entry> keyframes) {
        List<StoredCamera> cameras = new ArrayList<>(plain);
        BitSet done = new BitSet();
        for (MapData.Entry entry : Lists.reverse(keyframes)) {
            int id = entry.camera();
            if (done.get(id)) {
                continue;
            }
            StoredCamera camera = plain.get(id);
            String corrections = meta.get("camera." + id);
            if (corrections != null) {
                cameras.set(id, camera.withCorrections(corrections));
            } else if (done.isEmpty()) {
                cameras.set(id, camera.rebent(new LensBend(Double.parseDouble(meta.getOrDefault("lensBend", "0")))));
            } else {
                cameras.set(id, camera.rebent(bendOf(entry.keyframe().features(), camera)));
            }
            done.set(id);
        }
        return cameras;
    }

    /** The least-squares fit of a bend to how far the features' bearings have moved from the calibration's. */
    private LensBend bendOf(Features features, StoredCamera camera) {
        CameraModel model;
        try {
            model = camera.values().map(models).orElse(null);
        } catch (InputException notInstalled) {
            // The map must still open. Whatever needs this camera reports the cause.
            return LensBend.NONE;
        }
        if (model == null || !LensBend.suits(model)) {
            return LensBend.NONE;
        }
        double product = 0;
        double square = 0;
        for (int i = 0; i < features.size(); i++) {
            Vec3 plain = model.unproject(
                    features.keypoints().x(i), features.keypoints().y(i));
            Vec3 slope = new LensBend(PROBE_BEND).apply(plain).minus(plain).times(1 / PROBE_BEND);
            product += slope.dot(features.bearing(i).minus(plain));
            square += slope.dot(slope);
        }
        return square > 0 ? new LensBend(product / square) : LensBend.NONE;
    }

    private Map<Integer, MetricScale> scales(int keyframes) {
        Map<Integer, MetricScale> scales = new TreeMap<>();
        section("scale")
                .forEach((map, json) ->
                        scales.put(Objects.checkIndex(Integer.parseInt(map), keyframes), StoredScale.ofJson(json)));
        return scales;
    }

    /** The values whose keys begin with a name and a dot, by the rest of their keys. */
    private Map<String, String> section(String name) {
        Map<String, String> section = new TreeMap<>();
        meta.subMap(name + ".", name + "/")
                .forEach((key, value) -> section.put(key.substring(name.length() + 1), value));
        return section;
    }

    private List<StoredFrames> runs(int keyframes) {
        List<StoredFrames> runs = new ArrayList<>();
        while (meta.containsKey("frames." + runs.size())) {
            runs.add(StoredFrames.ofJson(requireNonNull(meta.get("frames." + runs.size())), keyframes));
        }
        for (String json : section("recording").values()) {
            StoredFootage.Stored footage = StoredJson.read(json, StoredFootage.Stored.class);
            for (int i = 0; i < runs.size(); i++) {
                if (footage.belongsTo(i, runs.get(i))) {
                    runs.set(i, runs.get(i).withFootage(StoredFootage.of(footage)));
                }
            }
        }
        return runs;
    }

    private MapData.Making making(int keyframes) throws SQLException {
        String height = meta.get("cameraHeight");
        return new MapData.Making(
                meta.getOrDefault("pipeline", ""),
                section("descriptor"),
                height == null ? OptionalDouble.empty() : OptionalDouble.of(Double.parseDouble(height)),
                all(Table.LOOP_MODEL, row -> new MapData.LoopModel(row.text(0), out -> out.write(row.blob(1)))).stream()
                        .findFirst(),
                runs(keyframes),
                Optional.ofNullable(meta.get("verdict")).map(json -> StoredVerdict.ofJson(json, keyframes)));
    }

    private List<MapData.Entry> keyframes(List<StoredCamera> cameras) throws SQLException {
        List<Descriptors> descriptors =
                all(Table.DESCRIPTORS, row -> Blobs.descriptors(row.blob(3), row.integer(1) != 0, row.integer(2)));
        Map<Integer, KeyframePicture> pictures = new HashMap<>();
        Table.PICTURES.read(
                database,
                row -> pictures.put(row.integer(0), new KeyframePicture(row.blob(1), row.blob(2), row.blob(3))));
        return all(Table.KEYFRAMES, row -> {
            int id = row.integer(0);
            int camera = Objects.checkIndex(row.integer(1), cameras.size());
            Features features = Blobs.features(row.blob(13), descriptors.get(id))
                    .withImageSize(
                            cameras.get(camera).width(), cameras.get(camera).height());
            int[] landmarks = new int[features.size()];
            Arrays.fill(landmarks, MapView.NONE);
            return new MapData.Entry(
                    new Keyframe(id, row.integer(2), row.real(3), features),
                    camera,
                    row.pose(5),
                    row.integer(4) != 0,
                    landmarks,
                    Optional.ofNullable(pictures.get(id)).map(picture -> () -> picture));
        });
    }
}
