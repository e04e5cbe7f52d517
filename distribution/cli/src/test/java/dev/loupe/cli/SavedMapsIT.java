package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.runtime.SavedMap;
import dev.loupe.testkit.Mutations;
import dev.loupe.testkit.Samples;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SavedMapsIT {
    private static final List<Pose> ROUTE = Route.roundBlock(48, 0.8);

    @TempDir
    private static Path shared;

    private static Path drive;
    private static Path map;

    @TempDir
    private Path out;

    @BeforeAll
    static void mapTheFirstHalf() throws IOException {
        drive = Scenes.save(Scenes.render(Town.of(1), ROUTE), shared.resolve("drive"));
        map = shared.resolve("map.loupe");
        run(shared, "--frames", ":30", "--camera-height", Route.CAMERA_HEIGHT, "--set", "mapStore=relative")
                .exits(0);
    }

    private static Invocation run(Path out, Object... more) {
        return Invocation.here(
                Stream.concat(Stream.of("run", drive, "--fov", Scenes.FIELD_OF_VIEW, "--out", out), Stream.of(more))
                        .toArray());
    }

    /** Everything that a map holds, with lengths to a micrometre. */
    static List<String> content(RunResult result) {
        MapView view = result.map();
        Function<Vec3, String> text =
                v -> Math.round(1e6 * v.x()) + " " + Math.round(1e6 * v.y()) + " " + Math.round(1e6 * v.z());
        Function<Similarity, String> pose =
                s -> text.apply(s.translation()) + " " + text.apply(s.apply(new Vec3(1, 2, 3)));
        List<String> lines = new ArrayList<>(List.of(view.lensBend().toString(), result.pipeline()));
        for (int id = 0; id < view.keyframeCount(); id++) {
            Keyframe keyframe = view.keyframe(id);
            lines.add(keyframe.frame() + " " + keyframe.time() + " " + view.mapOf(id) + " " + view.isMetric(id) + " "
                    + pose.apply(view.worldFromKeyframe(id)) + " "
                    + Arrays.hashCode(result.picture(id).orElseThrow().jpeg()) + " "
                    + text.apply(result.camera(id).orElseThrow().unproject(9, 7)));
            view.links(id).stream()
                    .map(link -> link.a() + " " + link.b() + " " + link.kind() + " " + pose.apply(link.aFromB()))
                    .sorted()
                    .forEach(lines::add);
            Features features = keyframe.features();
            Descriptors rows = features.descriptors();
            for (int i = 0; i < features.size(); i++) {
                int landmark = view.landmarkAt(id, i);
                lines.add(features.keypoints().x(i) + " " + text.apply(features.bearing(i)) + " " + features.sigma(i)
                        + " "
                        + (rows.isBinary()
                                ? Long.toString(rows.word(i, rows.length() - 1))
                                : Float.toString(rows.value(i, 5)))
                        + " "
                        + (landmark == MapView.NONE
                                ? ""
                                : text.apply(view.pointInWorld(landmark)) + " " + view.observationCount(landmark)));
            }
        }
        return lines;
    }

    @ParameterizedTest
    @CsvSource({"song, brief", "lim, surf"})
    void aMapOpensWholeInEitherStore(String pipeline, String descriptor) {
        List<Image> pictures = new ArrayList<>(Scenes.render(Town.of(1), ROUTE.subList(0, 20)));
        pictures.addAll(Scenes.render(Town.of(4), ROUTE.subList(30, 50)));
        RunResult result =
                Scenes.runInMetres(pictures, pipeline, "descriptor=" + descriptor, "detector.maxFeatures=600");
        assertThat(result.maps()).hasSize(2);
        Scenes.LOUPE.export(result, OutputFolder.open(out));
        for (String store : List.of("metric", "relative")) {
            assertThat(content(Scenes.LOUPE.resultOf(Scenes.LOUPE.readMap(out.resolve("map.loupe")), store)))
                    .isEqualTo(content(result));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"mapStore=metric", "loopDetector=fabmap"})
    void localisingUsesTheMapsFrameAndScaleAndPosesNothingElsewhere(String change) throws IOException {
        byte[] before = Files.readAllBytes(map);
        assertThat(run(out, "--map", map, "--localize", "--frames", "15:25", "--set", change)
                        .exits(0)
                        .out())
                .contains("in metres");
        List<Pose> first = Trajectory.read(shared.resolve("trajectory.tum")).poses();
        List<Pose> again = Trajectory.read(out.resolve("trajectory.tum")).poses();
        assertThat(again).hasSize(10);
        assertThat(IntStream.range(0, 10)).allMatch(i -> Samples.gap(again.get(i), first.get(15 + i)) < 0.1);
        // The copy of the map that this run wrote is as good as the original.
        assertThat(run(out.resolve("far"), "--map", out.resolve("map.loupe"), "--localize", "--frames", "56:")
                        .exits(3)
                        .err())
                .contains("no frame shows a place");
        assertThat(map).hasBinaryContent(before);
    }

    @LongTest
    @Test
    void aContinuedMapGrowsInItsOwnFrame() throws IOException {
        byte[] before = Files.readAllBytes(map);
        assertThat(run(out, "--map", map, "--frames", "15:").exits(0).err()).contains("the map's camera height");
        List<Pose> poses = Trajectory.read(out.resolve("trajectory.tum")).poses();
        assertThat(poses).hasSize(ROUTE.size() - 15);
        assertThat(Samples.gap(
                        poses.get(poses.size() - 1), ROUTE.get(0).inverse().times(ROUTE.get(ROUTE.size() - 1))))
                .isLessThan(1);
        run(out.resolve("far"), "--map", out.resolve("map.loupe"), "--localize", "--frames", "56:")
                .exits(0);
        assertThat(map).hasBinaryContent(before);
        assertThat(run(out, "--map", map, "--frames", "54:").exits(0).err()).contains("saved map was not recognised");
    }

    @LongTest
    @Test
    void fabMapKeepsItsModelInTheMap() {
        run(out, "--frames", ":30", "--set", "loopDetector=fabmap", "--no-pictures")
                .exits(0);
        // Without pictures it could not learn the places anew.
        assertThat(run(out.resolve("again"), "--map", out.resolve("map.loupe"), "--localize", "--frames", "24:28")
                        .exits(0)
                        .out())
                .contains("tracked 4 of 4");
    }

    private Path changedBy(String sql) throws IOException, SQLException {
        Path file = Files.copy(map, out.resolve("changed.loupe"), StandardCopyOption.REPLACE_EXISTING);
        try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + file)) {
            database.createStatement().execute(sql);
        }
        return file;
    }

    private void assertRefused(Path file, String reason, String... more) throws IOException {
        byte[] before = Files.readAllBytes(file);
        assertThat(run(
                                out.resolve("run"),
                                Stream.concat(Stream.of("--map", file), Stream.of(more))
                                        .toArray())
                        .exits(2)
                        .err())
                .contains(file.toString(), reason);
        assertThat(file).hasBinaryContent(before);
    }

    @Test
    void aWrongFileIsRefusedByNameAndLeftAlone() throws IOException, SQLException {
        assertRefused(changedBy("PRAGMA user_version = 2"), "format 2, from a newer Loupe");
        assertRefused(changedBy("PRAGMA application_id = 7"), "another program's");
        assertRefused(changedBy("UPDATE landmarks SET x = x + 1 WHERE id = 3"), "checksum of its table 'landmarks'");
        assertRefused(changedBy("DROP TABLE links"), "damaged");
        assertRefused(Files.writeString(out.resolve("notes"), "notes"), "not a Loupe map");
        byte[] whole = Files.readAllBytes(map);
        assertRefused(Files.write(out.resolve("cut"), Arrays.copyOf(whole, whole.length / 2)), "damaged");
        assertRefused(map, "type=orb", "--set", "descriptor=orb");
        assertThat(run(shared, "--map", map).exits(2).err()).contains("another --out");
    }

    @Property(seed = "9", tries = 40)
    void aMapWithDamagedBytesIsRefusedOrUnharmed(@ForAll long seed) throws IOException {
        byte[] bytes = Files.readAllBytes(Fixtures.MAP);
        Random random = new Random(seed);
        // Pages begin with their structure, which the checksums do not cover.
        int page = 16_384 * random.nextInt(bytes.length / 16_384);
        bytes[page + random.nextInt(random.nextBoolean() ? 16 : 16_384)] ^= (byte) (1 + random.nextInt(255));
        Path file = Files.write(Files.createTempFile("damaged", ".loupe"), bytes);
        Mutations.parsesOrExplains(
                file.toString(), () -> assertThat(Fixtures.digest(file)).isEqualTo(Fixtures.MAP_DIGEST));
        Files.delete(file);
    }

    @Test
    void theFixtureOfFormatOneOpensWholeAndStillLocalises() {
        assertThat(Fixtures.digest(Fixtures.MAP)).isEqualTo(Fixtures.MAP_DIGEST);
        assertThat(run(out, "--map", Fixtures.MAP, "--localize", "--frames", "3:8", "--reduce", 2)
                        .exits(0)
                        .out())
                .contains("tracked 5 of 5", "in metres");
    }

    /** A stopped process has left on the disk what a killed one would, so one run shows many moments. */
    @LongTest
    @Test
    void atAnyMomentAKilledRunLeavesItsLastCheckpoint() throws IOException, InterruptedException {
        Process process = Invocation.command(
                        "run",
                        drive,
                        "--fov",
                        Scenes.FIELD_OF_VIEW,
                        "--out",
                        out,
                        "--checkpoint",
                        0,
                        "--pipeline",
                        "lim")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        Path file = out.resolve("map.loupe");
        SortedSet<Integer> sizes = new TreeSet<>();
        Random random = new Random(9);
        try {
            for (int moments = 0; (moments < 30 || sizes.size() < 3) && process.isAlive(); ) {
                Thread.sleep(random.nextInt(40));
                if (Files.exists(file)) {
                    moments++;
                    Invocation.of(new ProcessBuilder("sh", "-c", "kill -STOP " + process.pid()));
                    SavedMap saved = Scenes.LOUPE.readMap(file);
                    if (sizes.isEmpty()) {
                        assertThat(saved.isComplete())
                                .as("the first checkpoint is complete")
                                .isFalse();
                    }
                    sizes.add(Scenes.LOUPE.resultOf(saved, "metric").map().keyframeCount());
                    Invocation.of(new ProcessBuilder("sh", "-c", "kill -CONT " + process.pid()));
                }
            }
        } finally {
            process.destroyForcibly().waitFor();
        }
        assertThat(sizes).hasSizeGreaterThan(1);
        assertThat(Scenes.LOUPE
                        .resultOf(Scenes.LOUPE.readMap(file), "relative")
                        .map()
                        .keyframeCount())
                .isGreaterThanOrEqualTo(sizes.last());
    }
}
