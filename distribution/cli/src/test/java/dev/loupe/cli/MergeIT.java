package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.slam.ScaleEstimate;
import dev.loupe.api.slam.Tracker;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.runtime.JoinChecker;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.SavedMap;
import dev.loupe.testkit.sim.Renderer;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Simulated drives that are mapped one by one, and merged. */
class MergeIT {
    private static final List<Pose> ROUTE = Route.roundBlock(70, 1);
    private static final List<Image> PICTURES = Scenes.render(Town.of(1), ROUTE);

    @TempDir
    private static Path shared;

    private static Path video;
    private static Path early;
    private static Path late;
    private static Path elsewhere;
    private static Path placed;
    private static Path placedEarly;

    @TempDir
    private Path out;

    @BeforeAll
    static void drive() throws IOException {
        video = film("block", PICTURES);
        early = map(video, "early", "--frames=:42");
        late = map(video, "late", "--frames=28:");
        elsewhere = map(film("other", Scenes.render(Town.of(2), Route.straight(25, 1))), "elsewhere");
        Path gps = SimulatedSensors.write(SimulatedSensors.ofRoute(ROUTE).exactGps(true), shared.resolve("gps.csv"));
        placed = map(video, "placed", "--frames=28:", "--gps", gps);
        placedEarly = map(video, "placed-early", "--frames=:42", "--gps", gps);
    }

    private static Path film(String name, List<Image> pictures) throws IOException {
        return Files.write(Files.createDirectories(shared.resolve(name)).resolve("video.y4m"), Scenes.video(pictures));
    }

    private static Path map(Path input, String name, Object... more) {
        Invocation.here(Stream.concat(
                                Stream.of(
                                        "run",
                                        input,
                                        "--fov",
                                        Scenes.FIELD_OF_VIEW,
                                        "--fix-camera",
                                        "--out",
                                        shared.resolve(name)),
                                Stream.of(more))
                        .toArray())
                .exits(0);
        return shared.resolve(name).resolve("map.loupe");
    }

    private static Invocation merge(Path out, Object... maps) {
        return Invocation.here(
                Stream.concat(Stream.of("merge", "--out", out), Stream.of(maps)).toArray());
    }

    private static Map<Figure, Double> score(Trajectory estimate) {
        return Score.of(SimulatedSensors.ofRoute(ROUTE).truth(), estimate);
    }

    @Test
    void piecesOfOneVideoGiveOneTrajectoryInAnyOrder() throws IOException {
        byte[] before = Files.readAllBytes(early);
        merge(out, early, late).exits(0);
        merge(out.resolve("turned"), late, early).exits(0);
        Results merged = new Results(out);
        assertThat(merged.summary().required("maps").asInt()).isEqualTo(1);
        assertThat(merged.summary().required("loops")).as("a seam is no loop").isEmpty();
        assertThat(merged.trajectory().poses()).hasSameSizeAs(ROUTE);
        assertThat(score(merged.trajectory()).get(Figure.ATE_SIM3)).isLessThan(0.1);
        assertThat(out.resolve("turned/trajectory.tum")).hasSameBinaryContentAs(out.resolve("trajectory.tum"));
        assertThat(out.resolve("online.tum")).isEmptyFile();
        assertThat(early).hasBinaryContent(before);
    }

    @LongTest
    @Test
    void anotherCameraJoinsAndAnotherPlaceStaysApart() throws IOException {
        CameraModel narrow = Scenes.LOUPE.camera(
                Calibration.ofFieldOfView(Scenes.WIDTH, Scenes.HEIGHT, 78), Scenes.WIDTH, Scenes.HEIGHT, notice -> {});
        Renderer renderer = new Renderer(Town.of(1), narrow);
        Path second = film(
                "narrow",
                IntStream.range(20, ROUTE.size())
                        .parallel()
                        .mapToObj(i -> renderer.render(ROUTE.get(i), 1000 + i))
                        .toList());
        Invocation.here("run", second, "--fov=78", "--fix-camera", "--out", shared.resolve("second"))
                .exits(0);
        Invocation done =
                merge(out, early, elsewhere, shared.resolve("second/map.loupe")).exits(0);
        assertThat(done.out()).contains("map 1 holds block/video.y4m, narrow/video.y4m", "map 2 holds other/video.y4m");
        JsonNode summary = new Results(out).summary();
        assertThat(summary.required("warnings").toString()).contains("2 maps that stay apart");
        assertThat(summary.required("recordings").findValuesAsText("map")).containsExactly("1", "2", "1");
        // In one frame, the two cameras were at the same places.
        List<Pose> first =
                Trajectory.read(out.resolve("trajectories/1-block-video.tum")).poses();
        List<Pose> other =
                Trajectory.read(out.resolve("trajectories/3-narrow-video.tum")).poses();
        double metre = first.get(0).translation().distanceTo(first.get(10).translation()) / 10;
        assertThat(IntStream.range(20, 42))
                .allMatch(i ->
                        first.get(i).translation().distanceTo(other.get(i - 20).translation()) < 0.15 * metre);
        assertThat(out.resolve("camera.json")).doesNotExist();
        try (Browser browser = new Browser()) {
            browser.open(out.resolve("report.html").toUri());
            assertThat(browser.find("#recordings").getText())
                    .containsSubsequence(
                            "block/video.y4m", "map 1", "other/video.y4m", "map 2", "narrow/video.y4m", "map 1");
            assertThat(
                            browser.evaluate(
                                    "new Set([0, 2].filter((i) => scene.layers['path' + i].count > 0).map((i) => scene.layers['path' + i].colour)).size"))
                    .isEqualTo(2L);
            assertThat(browser.errors()).isEmpty();
        }
    }

    @LongTest
    @Test
    void aMergedMapMergesAgainAndItsTrajectoriesGoWithIt() throws IOException {
        merge(out.resolve("first"), early, elsewhere).exits(0);
        merge(out, out.resolve("first/map.loupe"), late).exits(0);
        assertThat(Trajectory.read(out.resolve("trajectories/1-block-video.tum"))
                        .poses())
                .hasSameSizeAs(ROUTE);
        Invocation.here(
                        "run",
                        video,
                        "--fov",
                        Scenes.FIELD_OF_VIEW,
                        "--fix-camera",
                        "--frames=50:60",
                        "--map",
                        out.resolve("map.loupe"),
                        "--localize",
                        "--out",
                        out.resolve("first"))
                .exits(0);
        assertThat(new Results(out.resolve("first")).trajectory().poses()).hasSize(10);
        assertThat(out.resolve("first/trajectories")).isEmptyDirectory();
    }

    @LongTest
    @Test
    void theMetresOfALaterMapHoldForAll() throws IOException {
        merge(out, early, map(video, "metric", "--frames=28:", "--camera-height", Route.CAMERA_HEIGHT))
                .exits(0);
        Results merged = new Results(out);
        assertThat(merged.summary().required("metric").asBoolean()).isTrue();
        assertThat(score(merged.trajectory()).get(Figure.COVERAGE)).isEqualTo(1);
        assertThat(Math.abs(score(merged.trajectory()).get(Figure.LENGTH_ERR))).isLessThan(3);
    }

    @LongTest
    @Test
    void gpsPlacesAllThatIsJoinedAndKeepsTwinsApart() throws IOException {
        SimulatedSensors sensors = SimulatedSensors.ofRoute(ROUTE);
        for (Path first : List.of(early, placedEarly)) {
            merge(out, first, placed).exits(0);
            Results merged = new Results(out);
            assertThat(merged.trajectory().poses()).hasSameSizeAs(ROUTE);
            assertThat(sensors.error(merged.trajectory(), merged.origin())).isLessThan(0.5);
        }
        Pose farOff = new Pose(Rotation.IDENTITY, new Vec3(500, 0, 0));
        Path twinGps = SimulatedSensors.write(
                SimulatedSensors.ofRoute(ROUTE.stream().map(farOff::times).toList())
                        .exactGps(true),
                out.resolve("twin.csv"));
        Path twin = map(film("twin", PICTURES.subList(0, 70)), "twin-map", "--gps", twinGps);
        assertThat(merge(out, placed, twin).exits(0).err())
                .contains("2 maps that stay apart", "only GPS puts them in one frame");
        assertThat(Trajectory.read(out.resolve("trajectories/1-block-video.tum"))
                        .poses()
                        .get(0)
                        .translation()
                        .distanceTo(Trajectory.read(out.resolve("trajectories/2-twin-video.tum"))
                                .poses()
                                .get(28)
                                .translation()))
                .isBetween(499.0, 501.0);
    }

    @Test
    void aMapOfTheFirstReleaseGivesItsKeyframes() throws IOException {
        Path copy = Files.copy(Fixtures.MAP, out.resolve("copy.loupe"));
        merge(out, Fixtures.MAP, copy).exits(0);
        JsonNode summary = new Results(out).summary();
        assertThat(summary.required("maps").asInt()).isEqualTo(1);
        assertThat(summary.required("recordings").findValuesAsText("name")).containsExactly("format1", "copy.loupe");
        assertThat(summary.required("largestMap")).isEqualTo(summary.required("keyframes"));
    }

    @LongTest
    @Test
    void joinsGiveTheSameResultOnAnyNumberOfThreadsAndVerifiedElsewhere() {
        List<SavedMap> maps = Stream.of(elsewhere, placed, placedEarly)
                .map(Scenes.LOUPE::readMap)
                .toList();
        Pipeline pipeline = Scenes.LOUPE.pipeline(maps.get(0), List.of());
        List<String> answers = new ArrayList<>();
        JoinChecker checker = checks -> {
            checks.forEach(check -> answers.add(Scenes.LOUPE.checkJoins(
                    pipeline,
                    check.maps().stream().map(maps::get).toList(),
                    RunSettings.defaults().withThreads(1),
                    check.question())));
            return answers;
        };
        RunResult here = Scenes.LOUPE
                .merge(pipeline, maps, RunSettings.defaults().withThreads(4), new RunListener() {}, Optional.empty())
                .result();
        RunResult there = Scenes.LOUPE
                .merge(
                        pipeline,
                        maps,
                        RunSettings.defaults().withThreads(1),
                        new RunListener() {},
                        Optional.of(checker))
                .result();
        assertThat(answers).anyMatch(answer -> answer.contains("sceneRange"));
        assertThat(here.stageSeconds()).as("the parallel loop ran").containsKey("refineVerifying");
        assertThat(there.frames()).isEqualTo(here.frames());
    }

    /** The last third of the copy is cut off and turned by 25 degrees, so its places contradict the other ones. */
    @LongTest
    @Test
    void aJoinThatWasRefusedIsNotMadeByTheRefinement() throws IOException {
        RunResult copy = Scenes.LOUPE.resultOf(Scenes.LOUPE.readMap(early), "metric");
        MapStore store = (MapStore) copy.map();
        int count = store.keyframeCount();
        int hinge = 2 * count / 3;
        Similarity turn = store.worldFromKeyframe(hinge)
                .times(new Similarity(Rotation.exp(new Vec3(0, Math.toRadians(25), 0)), Vec3.ZERO, 1))
                .times(store.worldFromKeyframe(hinge).inverse());
        Map<Integer, Similarity> poses = new TreeMap<>();
        for (int id = hinge; id < count; id++) {
            poses.put(id, turn.times(store.worldFromKeyframe(id)));
        }
        store.firewall(hinge);
        store.reposition(poses);
        Scenes.LOUPE.export(copy, OutputFolder.open(out));

        RunResult merged = merge(Scenes.LOUPE, List.of(early, out.resolve("map.loupe")), 2);

        assertThat(merged.warnings()).anyMatch(warning -> warning.contains("not joined there"));
        assertThat(IntStream.range(0, 2 * count).boxed().flatMap(id -> merged.map().links(id).stream()))
                .filteredOn(link -> link.kind() == Link.Kind.LOOP)
                .isNotEmpty()
                .allMatch(link -> Math.max(link.a(), link.b()) < count + hinge);
    }

    private static RunResult merge(Loupe loupe, List<Path> files, int threads, String... overrides) {
        List<SavedMap> maps = files.stream().map(loupe::readMap).toList();
        RunOutcome outcome = loupe.merge(
                loupe.pipeline(maps.get(0), List.of(overrides)),
                maps,
                RunSettings.defaults().withThreads(threads),
                new RunListener() {},
                Optional.empty());
        assertThat(outcome.failure()).isEmpty();
        return outcome.result();
    }

    @Part(name = "idle", doc = "Measures nothing.")
    static final class IdleCorrector implements ScaleCorrector {
        @Inject
        IdleCorrector() {}

        @Override
        public Optional<ScaleEstimate> estimate(Frame frame, FramePose pose) {
            return Optional.empty();
        }
    }

    @Part(name = "broken", doc = "Cannot be made.")
    static final class BrokenTracker implements Tracker {
        @Inject
        BrokenTracker() {
            throw new IllegalStateException("a tracker was made");
        }

        @Override
        public Step prepare(Frame frame) {
            return List::of;
        }
    }

    private static Loupe withOwnParts() {
        return Loupe.open(
                List.of(Invocation.HOME.resolve("plugins")),
                List.of(() -> List.of(IdleCorrector.class, BrokenTracker.class)));
    }

    @LongTest
    @Test
    void aCorrectorConcludesOnceThoughTheMapsHaveTwoOrigins() {
        try (Loupe loupe = withOwnParts()) {
            RunResult merged = merge(loupe, List.of(placed, placedEarly), 2, "scaleCorrector=idle");

            assertThat(merged.parts().get("scaleCorrector").calls()).isOne();
            assertThat(merged.maps()).hasSize(1);
        }
    }

    @LongTest
    @Test
    void savedMapsAreFinishedWithNoTracker() {
        try (Loupe loupe = withOwnParts()) {
            SavedMap map = loupe.readMap(elsewhere);
            Pipeline pipeline = loupe.pipeline(map, List.of("tracker=broken"));

            assertThat(loupe.refine(pipeline, map, RunSettings.defaults(), new RunListener() {})
                            .result()
                            .trackedCount())
                    .isEqualTo(Route.straight(25, 1).size());
            assertThat(merge(loupe, List.of(elsewhere), 2, "tracker=broken").maps())
                    .hasSize(1);
        }
    }

    @Test
    void whatCannotBeMergedIsRefusedWithItsCause() throws IOException {
        assertThat(merge(out, early, early).exits(2).err()).contains("is given twice");
        assertThat(merge(late.getParent(), early, late).exits(2).err()).contains("would replace");
        assertThat(merge(out, early, video).exits(2).err()).contains("video.y4m: not a Loupe map");
        assertThat(merge(out, early, late, "--no-refine").exits(2).err()).contains("merging is the refiner's work");
        assertThat(merge(out, early, map(video, "orb", "--frames=:15", "--set=descriptor=orb"))
                        .exits(2)
                        .err())
                .contains("only maps of one descriptor");
        assertThat(out).isEmptyDirectory();
    }
}
