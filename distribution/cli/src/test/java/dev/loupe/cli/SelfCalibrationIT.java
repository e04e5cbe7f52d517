package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.MapView;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.BundleSolution;
import dev.loupe.api.optimize.Intrinsics;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.optimize.PoseGraphSolution;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.output.CameraReport;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.sim.ListSource;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import dev.loupe.toolkit.calibration.IntrinsicsFit;
import dev.loupe.toolkit.calibration.MapSample;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs with no calibration, or a wrong one, on simulated footage. */
class SelfCalibrationIT {
    private static final SimulatedLens LENS = new SimulatedLens("pinhole", 85, false);
    private static final int FRAMES = 60;
    private static final List<Image> PICTURES = SimulatedLens.film(LENS.calibration(), 0, FRAMES);

    @TempDir
    private Path folder;

    private Path frames(List<Image> pictures) throws IOException {
        return Scenes.save(pictures, folder.resolve("in/frames"));
    }

    private Results run(Path input, Object... more) {
        Path out = folder.resolve("out");
        Invocation.here(Stream.concat(Stream.of("run", input, "--out", out), Stream.of(more))
                        .toArray())
                .exits(0);
        return new Results(out);
    }

    private static JsonNode calibration(Results results) throws IOException {
        return results.summary().path("calibration");
    }

    private static double focal(JsonNode calibration) {
        return calibration.path("camera").path("fx").asDouble();
    }

    private static List<String> reasons(Results results) throws IOException {
        return results.summary().path("verdict").findValuesAsText("code");
    }

    private static double error(Results results) {
        Trajectory found = Trajectory.read(results.folder().resolve("trajectory.tum"));
        return Score.of(
                        new Trajectory(
                                "truth",
                                found.times(),
                                SimulatedLens.route().subList(0, found.times().size())),
                        found)
                .get(Figure.ATE_SIM3);
    }

    private static String warnings(Results results) throws IOException {
        return results.summary().path("warnings").toString();
    }

    @LongTest
    @ParameterizedTest
    @CsvSource({
        "pinhole, 35, false",
        "pinhole, 35, true",
        "pinhole, 120, false",
        "pinhole, 120, true",
        "fisheye, 150, false",
        "fisheye, 170, true",
        "fisheye, 190, false",
        "fisheye, 190, true"
    })
    void findsTheModelAndTheFocalLength(String model, double degrees, boolean portrait) throws IOException {
        SimulatedLens lens = new SimulatedLens(model, degrees, portrait);
        Results results = run(frames(lens.film()));
        JsonNode found = calibration(results);
        assertThat(found.path("camera").path("model").asText()).isEqualTo(model);
        assertThat(focal(found) / lens.focal())
                .isCloseTo(1, within(Math.min(0.01, 3 * found.path("focalSigma").asDouble())));
        assertThat(results.summary().path("largestMap").asInt()).isEqualTo(SimulatedLens.FRAMES);
    }

    @Test
    void theEstimateIsInEveryOutputAndServesAsACalibration() throws IOException {
        Path input = frames(PICTURES);
        Results results = run(input);
        JsonNode found = calibration(results);
        assertThat(found.path("source").asText()).isEqualTo("estimated");
        assertThat(found.path("fov").asDouble()).isCloseTo(85, within(0.5));
        assertThat(warnings(results)).isEqualTo("[]");
        Path model = folder.resolve("model");
        Invocation.here("export", results.folder().resolve("map.loupe"), "--format", "colmap", "--out", model)
                .exits(0);
        assertThat(Files.readAllLines(model.resolve("cameras.txt")).stream()
                        .filter(line -> !line.startsWith("#"))
                        .map(line -> Double.parseDouble(line.split(" ")[4])))
                .singleElement()
                .satisfies(exported -> assertThat(exported).isCloseTo(focal(found), within(0.01)));

        Path refined = folder.resolve("refined");
        Invocation.here("refine", results.folder().resolve("map.loupe"), "--set", "refiner=none", "--out", refined)
                .exits(0);
        assertThat(calibration(new Results(refined))).isEqualTo(found);

        Path beside = Files.copy(results.folder().resolve("camera.json"), input.resolveSibling("camera.json"));
        assertThat(Invocation.here("camera", beside).exits(0).out()).contains("focalSigma");
        assertThat(calibration(run(input, "--frames", ":8")))
                .as("a few frames know no better")
                .isEqualTo(found);

        JsonNode given = calibration(run(
                input, "--camera", Files.copy(results.folder().resolve("camera.json"), folder.resolve("kept.json"))));
        assertThat(given.path("source").asText()).isEqualTo("file");
        assertThat(given.path("focalSigma")).isEqualTo(found.path("focalSigma"));
        assertThat(given.path("camera")).isEqualTo(found.path("camera"));
    }

    @LongTest
    @ParameterizedTest
    @ValueSource(strings = {"drive", "lim", "song", "rittums", "tardif"})
    void everyPipelineFindsIt(String pipeline) throws IOException {
        JsonNode found = calibration(run(frames(PICTURES), "--pipeline", pipeline, "--camera-height", 1.6));
        assertThat(focal(found) / LENS.focal())
                .isCloseTo(1, within(Math.min(0.03, 3 * found.path("focalSigma").asDouble())));
    }

    @LongTest
    @Test
    void aPipelineFileFromBeforeTheSlotGetsAnEstimator() throws IOException {
        assertThat(focal(calibration(run(frames(PICTURES), "--pipeline", Fixtures.pipeline("general")))) / LENS.focal())
                .isCloseTo(1, within(0.02));
        assertThat(warnings(run(frames(PICTURES), "--set", "cameraEstimator=none", "--frames", ":20")))
                .contains("the camera is not estimated");
    }

    @LongTest
    @Test
    void theFileIsForTheInputsSizeAndTheSameOnAnyThreads() throws IOException {
        Path input = frames(PICTURES);
        List<String> one = run(input, "--reduce", 2, "--threads", 1).lines("trajectory.tum");
        Results results = run(input, "--reduce", 2, "--threads", 3);
        assertThat(results.lines("trajectory.tum")).isEqualTo(one);
        assertThat(calibration(results).path("camera").path("width").asInt()).isEqualTo(LENS.width());
        assertThat(focal(calibration(results)) / LENS.focal()).isCloseTo(1, within(0.02));
    }

    @LongTest
    @Test
    void aWrongCalibrationIsKeptAndNamedOrRefined() throws IOException {
        Path input = frames(PICTURES);
        Path wrong = folder.resolve("wrong.json");
        new ObjectMapper()
                .writeValue(
                        wrong.toFile(),
                        LENS.calibration()
                                .with("fx", 1.1 * LENS.focal())
                                .with("fy", 1.1 * LENS.focal())
                                .values());
        Results kept = run(input, "--camera", wrong);
        assertThat(focal(calibration(kept))).isEqualTo(1.1 * LENS.focal());
        assertThat(Double.parseDouble(warnings(kept).replaceFirst(".*it fits a focal length of ([0-9.]+) .*", "$1")))
                .isCloseTo(LENS.focal(), withinPercentage(1.5));
        assertThat(reasons(kept)).contains("wrong-calibration");
        assertThat(focal(calibration(run(input, "--camera", wrong, "--refine-camera"))))
                .isCloseTo(LENS.focal(), withinPercentage(1));

        Path map = Files.copy(folder.resolve("out/map.loupe"), folder.resolve("right.loupe"));
        Results localised = run(input, "--map", map, "--localize", "--frames", "20:32", "--fov", 82, "--fix-camera");
        assertThat(reasons(localised)).contains("wrong-calibration");
        Path closer =
                Scenes.save(SimulatedLens.film(zoomed(LENS.calibration(), 1.05), 20, 32), folder.resolve("closer"));
        localised = run(closer, "--map", map, "--localize");
        assertThat(focal(calibration(localised))).isCloseTo(1.05 * LENS.focal(), withinPercentage(1));
        assertThat(reasons(localised)).isEmpty();

        assertThat(calibration(run(input, "--fov", 80, "--fix-camera"))
                        .path("fov")
                        .asDouble())
                .isEqualTo(80);
        assertThat(Invocation.here("run", input, "--fix-camera", "--out", folder)
                        .exits(2)
                        .err())
                .contains("nothing to hold");
    }

    @LongTest
    @Test
    void straightTravelSaysThatItCannotTell() throws IOException {
        Path input = frames(Scenes.render(Town.of(1), Route.straight(20, 0.8)));
        Results results = run(input);
        assertThat(calibration(results).path("focalSigma").asDouble()).isGreaterThan(0.05);
        assertThat(warnings(results)).contains("hardly shows the focal length", "turn and tilt");
        assertThat(Invocation.here("calibrate", input, "--out", folder.resolve("c.json"))
                        .exits(3)
                        .err())
                .contains("does not show the focal length");
        assertThat(folder.resolve("c.json")).doesNotExist();
    }

    @LongTest
    @Test
    void calibrateNeedsNoBoardAndIgnoresTheFileBesideTheInput() throws IOException {
        Path input = frames(PICTURES);
        Path file = Files.writeString(input.resolveSibling("camera.json"), "{}");
        Invocation.here("calibrate", input, "--out", file).exits(0);
        assertThat(Scenes.LOUPE.readCalibration(file).number("fx")).isCloseTo(LENS.focal(), withinPercentage(1));
    }

    @LongTest
    @Test
    void aUsersOwnCameraFileIsNeverReplaced() throws IOException {
        Path input = frames(PICTURES.subList(0, 12));
        Path own =
                Files.writeString(Files.createDirectory(folder.resolve("out")).resolve("camera.json"), "mine");
        for (int fov : new int[] {85, 84}) {
            assertThat(run(input, "--fov", fov, "--fix-camera").folder().resolve("camera-used.json"))
                    .exists();
            assertThat(own).hasContent("mine");
        }
        Files.delete(own);
        run(input, "--fov", 85, "--fix-camera");
        double last = focal(calibration(run(input, "--fov", 84, "--fix-camera")));
        assertThat(Scenes.LOUPE.readCalibration(own).number("fx")).isEqualTo(last);
    }

    private static Calibration zoomed(Calibration lens, double factor) {
        return lens.with("fx", factor * lens.number("fx")).with("fy", factor * lens.number("fy"));
    }

    /** Over {@code frames} frames, from frame 30, the focal length grows by a factor. */
    @LongTest
    @ParameterizedTest
    @CsvSource({"10, 1.3, true", "1, 1.8, true", "10, 1.3, false"})
    void aZoomIsFollowedAndItsFramesAreNamed(int frames, double factor, boolean calibrated) throws IOException {
        List<Image> pictures = new ArrayList<>(PICTURES.subList(0, 30));
        IntStream.range(1, frames)
                .forEach(n -> pictures.addAll(SimulatedLens.film(
                        zoomed(LENS.calibration(), Math.pow(factor, (double) n / frames)), 29 + n, 30 + n)));
        pictures.addAll(SimulatedLens.film(zoomed(LENS.calibration(), factor), pictures.size(), FRAMES));
        Results results = calibrated ? run(frames(pictures), "--fov", 85, "--fix-camera") : run(frames(pictures));
        assertThat(warnings(results)).containsPattern("focal length changes by \\+\\d+ % (from|at) frame 3[01]");
        JsonNode stretches = calibration(results).path("stretches");
        assertThat(focal(stretches.get(stretches.size() - 1))).isCloseTo(factor * LENS.focal(), withinPercentage(3));
        assertThat(error(results)).isLessThan(0.03);
    }

    @LongTest
    @Test
    void picturesFromTwoCamerasGetACalibrationEach() throws IOException {
        Calibration second = Calibration.ofFieldOfView(720, 480, 70);
        List<Image> pictures = new ArrayList<>(PICTURES.subList(0, 35));
        pictures.addAll(SimulatedLens.film(second, 35, 75));
        Results results = run(frames(pictures));
        JsonNode other = calibration(results).path("stretches").get(0);
        assertThat(results.summary().path("largestMap").asInt()).isEqualTo(75);
        assertThat(Stream.of("first", "last", "device")
                        .map(key -> other.path(key).asInt()))
                .containsExactly(35, 74, 1);
        assertThat(other.path("camera").path("width").asInt()).isEqualTo(720);
        assertThat(focal(other)).isCloseTo(second.number("fx"), withinPercentage(2));
        assertThat(focal(calibration(results))).isCloseTo(LENS.focal(), withinPercentage(2));
    }

    @LongTest
    @Test
    void framesThatCannotBeOpenedAgainAreKeptForTheNextPass() throws IOException {
        List<CameraReport> restarts = new ArrayList<>();
        try (Footage guessed = Scenes.LOUPE.openFootage(
                frames(PICTURES.subList(0, 1)).toString(), FootageSettings.defaults(), notice -> {})) {
            RunResult result = Scenes.LOUPE
                    .run(
                            Scenes.LOUPE.pipeline("general", List.of()),
                            new Footage(
                                    new ListSource(LENS.width(), LENS.height(), FRAMES, PICTURES::get),
                                    guessed.camera()),
                            RunSettings.defaults(),
                            new RunListener() {
                                @Override
                                public void trackingAgain(CameraReport camera) {
                                    restarts.add(camera);
                                }
                            })
                    .result();
            assertThat(restarts).isNotEmpty();
            assertThat(result.largestMapFrames()).isEqualTo(FRAMES);
            assertThat(result.calibration().orElseThrow().fieldOfView()).isCloseTo(85, within(0.5));
        }
    }

    /** As one written before intrinsics were unknowns. */
    private record Unaware(Optimizer able) implements Optimizer {
        @Override
        public BundleSolution solve(BundleProblem problem, SolverSettings settings) {
            BundleProblem plain = new BundleProblem();
            IntStream.range(0, problem.cameraCount())
                    .forEach(c -> plain.addCamera(problem.cameraFromWorld(c), problem.isFixed(c)));
            IntStream.range(0, problem.pointCount()).forEach(p -> plain.addPoint(problem.point(p)));
            IntStream.range(0, problem.observationCount())
                    .forEach(o -> plain.addObservation(
                            problem.cameraOf(o), problem.pointOf(o), problem.bearing(o), problem.sigma(o)));
            return able.solve(plain, settings);
        }

        @Override
        public PoseGraphSolution solve(PoseGraph graph, SolverSettings settings) {
            return able.solve(graph, settings);
        }
    }

    @LongTest
    @Test
    void anOptimiserThatKnowsNoIntrinsicsFindsTheSameOnes() throws IOException {
        Path map = run(frames(PICTURES), "--fov", 85, "--fix-camera", "--no-refine")
                .folder()
                .resolve("map.loupe");
        MapView view =
                Scenes.LOUPE.resultOf(Scenes.LOUPE.readMap(map), "metric").map();
        MapSample sample = MapSample.of(view, List.of(view.window(6, 12, 0)), 3, 100);
        IntrinsicsFit.Model model = (set, values) -> {
            CameraModel camera = Scenes.LOUPE.camera(
                    zoomed(LENS.calibration(), Math.exp(values[0])), LENS.width(), LENS.height(), notice -> {});
            return (keyframe, feature, range) -> {
                Keypoints at = keyframe.features().keypoints();
                return new IntrinsicsFit.Ray(
                        camera.unproject(at.x(feature), at.y(feature)),
                        camera.pixelAngle(at.x(feature), at.y(feature)));
            };
        };
        Function<Optimizer, Intrinsics> fit = optimizer -> new IntrinsicsFit(
                        optimizer,
                        SolverSettings.steps(15).withLoss(new Loss(Loss.Kind.CAUCHY, 1)),
                        model,
                        List.of(new Intrinsics(new double[] {0.03}, new double[] {1})))
                .solve(sample)
                .intrinsics()
                .get(0);
        Intrinsics direct = Scenes.LOUPE.withOptimizer("ejml", fit);
        Intrinsics projected = Scenes.LOUPE.withOptimizer("ejml", able -> fit.apply(new Unaware(able)));
        assertThat(direct.value(0)).isCloseTo(0, within(0.005));
        assertThat(projected.value(0)).isCloseTo(0, within(0.005));
        assertThat(projected.sigma(0)).isCloseTo(direct.sigma(0), withinPercentage(25));
    }
}
