package dev.loupe.runtime.internal.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.camera.CameraCorrection;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.InputException;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.api.telemetry.GpsFix;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.runtime.internal.footage.Origin;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Saving, reading and uniting, on maps of two keyframes. */
class MapFileTest {
    private static final CameraModel PINHOLE = new Pinhole(400, 300);
    private static final StoredCamera WIDE = new StoredCamera(400, 300, "{\"model\":\"wide\"}");
    private static final StoredCamera NARROW = new StoredCamera(400, 300, "{\"model\":\"narrow\"}");
    private static final CameraCorrection ROLLING =
            CameraCorrection.NONE.withReadout(0.7, 0.1).withRadial(0.02, -0.01);
    private static final Origin FOOTAGE = new Origin(List.of("/video.mp4"), 30, Optional.empty());
    private static final MetricScale ON_EARTH = MetricScale.of("gps", Double.NaN)
            .withOrigin(new GeoPoint(49, 8, 100), List.of(new GpsFix(0.5, 1, Vec3.ZERO, new Vec3(1, 2, Double.NaN))));

    @TempDir
    private Path folder;

    private record Pinhole(int width, int height) implements CameraModel {
        @Override
        public Vec3 unproject(double x, double y) {
            return new Vec3(x - width / 2.0, y - height / 2.0, height).unit();
        }

        @Override
        public boolean project(Vec3 point, double[] pixel) {
            return point.z() > 0;
        }
    }

    private static MapData map(StoredCamera camera, MetricScale scale) {
        Keypoints.Builder corners = Keypoints.builder();
        corners.addBlob(20, 30, 1, 1, 5, 0);
        corners.addBlob(350, 250, 1, 1, 5, 0);
        Features features = Features.of(corners.build(), Descriptors.ofBits(new long[] {1, 2}, 1), PINHOLE)
                .bent(camera.bend());
        List<MapData.Entry> keyframes = new ArrayList<>();
        List<StoredFrames.Row> rows = new ArrayList<>();
        for (int id = 0; id < 2; id++) {
            keyframes.add(new MapData.Entry(
                    new Keyframe(id, id, id, features),
                    0,
                    Similarity.IDENTITY,
                    true,
                    new int[] {0, MapView.NONE},
                    Optional.empty()));
            rows.add(new StoredFrames.Row(id, id, FrameStatus.TRACKED, 9, id, Pose.IDENTITY));
        }
        StoredFrames run =
                new StoredFrames("drive", "", Optional.of(new StoredFootage(FOOTAGE, List.of())), 0, 2, rows);
        return new MapData(
                new MapData.Making(
                        "", Map.of(), OptionalDouble.empty(), Optional.empty(), List.of(run), Optional.empty()),
                List.of(camera),
                keyframes,
                new double[] {1, 2, 3},
                List.of(new Link(0, 1, Similarity.IDENTITY, Link.Kind.TRACKED)),
                Map.of(0, scale));
    }

    private static MapData union(MapData... maps) {
        return MapUnion.of(MapUnion.sharingLenses(Stream.of(maps)
                .map(map -> new MapUnion.Member("", map, map.lensBend().coefficient()))
                .toList()));
    }

    /** Saves a map, lets a test change its table of settings, and reads it. */
    private MapData saved(MapData data, Consumer<Map<String, String>> change) throws IOException, SQLException {
        MapWriter.write(data, OutputFolder.open(folder));
        Path file = folder.resolve(MapWriter.NAME);
        try (Connection database = DriverManager.getConnection(MapWriter.address(file.toUri()));
                Statement statement = database.createStatement()) {
            Map<String, String> meta = new TreeMap<>();
            Table.META.read(database, row -> meta.put(row.text(0), row.text(1)));
            change.accept(meta);
            statement.execute("DROP TABLE meta");
            statement.execute("DELETE FROM checksums WHERE name = 'meta'");
            Table.META.write(database, meta.entrySet(), (n, entry, rows) -> rows.add(entry.getKey(), entry.getValue()));
        }
        return MapReader.read(file, calibration -> PINHOLE);
    }

    @Test
    void eachCameraAndEachScaleOfAUnionIsSaved() throws IOException, SQLException {
        StoredCamera first = WIDE.corrected(new LensBend(0.03), ROLLING);
        StoredCamera second = NARROW.rebent(new LensBend(-0.01));

        MapData read = saved(union(map(first, ON_EARTH.withLevelFrame()), map(second, ON_EARTH)), meta -> {});

        assertThat(read.cameras()).containsExactly(first, second);
        assertThat(read.keyframes()).extracting(MapData.Entry::camera).containsExactly(0, 0, 1, 1);
        assertThat(read.scales()).containsOnlyKeys(0, 2);
        assertThat(read.scales().values())
                .allMatch(scale -> Double.isNaN(scale.sigma())
                        && Double.isNaN(scale.fixes().get(0).position().z()));
        assertThat(read.scales().values())
                .extracting(MetricScale::isVerticalMeasured)
                .containsExactly(true, false);
        assertThat(read.scales().values())
                .extracting(scale -> scale.fixes().get(0).keyframe())
                .containsExactly(1, 3);
        assertThat(read.making().runs())
                .extracting(
                        run -> run.footage().orElseThrow().origin(),
                        run -> run.frames().get(1).keyframe())
                .containsExactly(tuple(FOOTAGE, 1), tuple(FOOTAGE, 3));
    }

    @Test
    void mapsOfOneCameraShareTheMeanBendAndKeepTheirOwnShutters() {
        MapData union = union(
                map(WIDE.corrected(new LensBend(0.03), ROLLING), ON_EARTH),
                map(WIDE.rebent(new LensBend(0.01)), ON_EARTH));

        assertThat(union.hasOneCalibration()).isTrue();
        assertThat(union.cameras())
                .extracting(camera -> camera.correction().readoutDown())
                .containsExactly(0.7, 0.0);
        assertThat(union.cameras().get(0).correction().cubic()).isCloseTo(0.01, within(1e-12));
        Vec3 expected = new LensBend(0.02).apply(PINHOLE.unproject(20, 30));
        for (MapData.Entry entry : union.keyframes()) {
            assertThat(union.cameras().get(entry.camera()).bend().coefficient()).isCloseTo(0.02, within(1e-12));
            assertThat(entry.keyframe().features().bearing(0).distanceTo(expected))
                    .isLessThan(1e-4);
        }
    }

    @Test
    void theBendsOfAnOlderMapWithTwoCamerasComeBackFromItsBearings() throws IOException, SQLException {
        MapData union = union(
                map(WIDE.rebent(new LensBend(0.03)), ON_EARTH), map(NARROW.rebent(new LensBend(-0.01)), ON_EARTH));

        MapData read = saved(union, meta -> meta.keySet().removeIf(key -> key.startsWith("camera.")));

        assertThat(read.cameras().get(0).bend().coefficient()).isCloseTo(0.03, within(1e-5));
        assertThat(read.cameras().get(1).bend()).isEqualTo(new LensBend(-0.01));
    }

    @Test
    void anOlderMapsFootageGoesToTheRunThatMadeItsKeyframes() throws IOException, SQLException {
        MapData read = saved(union(map(WIDE, ON_EARTH), map(WIDE, ON_EARTH)), meta -> {
            meta.remove("recording.1");
            meta.put("recording.0", """
                    {"inputs":["/video.mp4"],"framesPerSecond":30,"stretches":[],"frames":[[0,0,2,0,0,0,0,0,0,1]]}""");
        });

        assertThat(read.making().runs())
                .extracting(run -> run.footage().map(StoredFootage::origin))
                .containsExactly(Optional.empty(), Optional.of(FOOTAGE));
    }

    @Test
    void anOlderMapHasAMeasuredVerticalIfTheImuLeftItsFigures() throws IOException, SQLException {
        MapData union = union(map(WIDE, ON_EARTH.withFigure("imu.timeOffset", 0)), map(WIDE, ON_EARTH));

        MapData read =
                saved(union, meta -> meta.replaceAll((key, json) -> json.replace("\"verticalMeasured\":false,", "")));

        assertThat(read.scales().values())
                .extracting(MetricScale::isVerticalMeasured)
                .containsExactly(true, false);
    }

    @Test
    void aScaleOfNoMapOrADamagedCorrectionIsRefused() {
        MapData map = map(WIDE, ON_EARTH);

        assertThatThrownBy(() -> saved(map, meta -> meta.put("scale.7", StoredScale.toJson(ON_EARTH))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("damaged");
        assertThatThrownBy(() -> saved(map, meta -> meta.put("camera.0", "{\"cubic\":\"NaN\"}")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("not finite");
    }
}
