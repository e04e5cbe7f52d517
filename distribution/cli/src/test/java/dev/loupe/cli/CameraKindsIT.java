package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.cli.eval.Figure;
import dev.loupe.testkit.sim.Renderer;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Cameras that differ from a plain one, each run from the command line. */
class CameraKindsIT {
    @TempDir
    private Path folder;

    private Results run(List<Image> pictures, String out, Object... more) throws IOException {
        Path input = Scenes.save(pictures, folder.resolve("in/frames"));
        Invocation.here(Stream.concat(Stream.of("run", input, "--out", folder.resolve(out)), Stream.of(more))
                        .toArray())
                .exits(0);
        return new Results(folder.resolve(out));
    }

    private Map<Figure, Double> score(Results results, List<Pose> route) throws IOException {
        return results.score(Scenes.saveTruth(route, folder.resolve("truth.tum")));
    }

    /** The mean error of the exported model's points, in pixels. It must come from the footage itself. */
    private double exportedError(Results results) throws IOException {
        Path model = folder.resolve("model");
        assertThat(Invocation.here(
                                "export", results.folder().resolve("map.loupe"), "--format", "colmap", "--out", model)
                        .exits(0)
                        .err())
                .doesNotContain("the map's own pictures");
        return Files.readAllLines(model.resolve("points3D.txt")).stream()
                .filter(line -> !line.startsWith("#"))
                .mapToDouble(line -> Double.parseDouble(line.split(" ")[7]))
                .average()
                .orElseThrow();
    }

    private static Image pasted(int width, int height, int grey, Map<List<Integer>, Image> byCorner) {
        byte[] page = new byte[width * height];
        Arrays.fill(page, (byte) grey);
        byCorner.forEach((corner, picture) -> IntStream.range(0, picture.height())
                .forEach(y -> picture.pixels()
                        .get(
                                y * picture.stride(),
                                page,
                                (corner.get(1) + y) * width + corner.get(0),
                                picture.width())));
        return Image.of(page, width, height);
    }

    @LongTest
    @Test
    void aTurntableBeforeAStillBackgroundIsAClosedOrbit() throws IOException {
        SimulatedOrbit orbit = new SimulatedOrbit(20, -10, SimulatedOrbit.Backdrop.STILL);
        Results results = run(orbit.film(), "out");
        assertThat(score(results, orbit.route()).get(Figure.ROT_RMSE)).isLessThan(0.1);
        assertThat(results.summary().at("/calibration/camera/fx").asDouble())
                .isCloseTo(orbit.calibration().number("fx"), withinPercentage(1.5));
        assertThat(results.summary().path("loops")).isNotEmpty();
        assertThat(Files.readString(results.folder().resolve("report.html"))).contains("as on a turntable");
    }

    @LongTest
    @Test
    void aPictureInAWindowIsCroppedToInTheRunItsExportAndItsCameraFile() throws IOException {
        List<Image> pictures = SimulatedLens.film(new SimulatedLens("pinhole", 70, false).calibration(), 0, 30).stream()
                .map(picture -> pasted(800, 560, 60, Map.of(List.of(30, 100), picture)))
                .toList();
        Results results = run(pictures, "out");
        JsonNode camera = results.summary().at("/calibration/camera");
        assertThat(camera.path("width").asInt()).isEqualTo(800);
        assertThat(camera.path("cx").asDouble()).isCloseTo(309.5, within(3.0));
        assertThat(camera.path("cy").asDouble()).isCloseTo(309.5, within(3.0));
        assertThat(exportedError(results)).isLessThan(0.5);
        Results again = run(pictures, "again", "--camera", results.folder().resolve("camera.json"));
        assertThat(again.summary().at("/calibration/camera")).isEqualTo(camera);
        assertThat(score(again, SimulatedLens.route().subList(0, 30)).get(Figure.ATE_SIM3))
                .isLessThan(0.01);
    }

    /** The lenses are not equidistant, so the seam alone does not give them. */
    @LongTest
    @Test
    void twoCirclesBecomeARigWhoseLensIsFound() throws IOException {
        Calibration lens = new Calibration(
                "lens",
                Map.of(
                        "model",
                        "fisheye",
                        "fx",
                        112,
                        "fy",
                        112,
                        "cx",
                        179.5,
                        "cy",
                        179.5,
                        "distortion",
                        List.of(-0.025, 0, 0, 0)));
        Renderer renderer = new Renderer(Town.of(5), Scenes.LOUPE.camera(lens, 360, 360, notice -> {}));
        Pose behind = new Pose(Rotation.exp(new Vec3(0, Math.PI, 0)), Vec3.ZERO);
        List<Pose> route = SimulatedLens.route().subList(0, 50);
        List<Image> pictures = IntStream.range(0, route.size())
                .parallel()
                .mapToObj(i -> pasted(
                        720,
                        360,
                        0,
                        Map.of(
                                List.of(0, 0), inCircle(renderer.render(route.get(i), i)),
                                List.of(360, 0),
                                        inCircle(renderer.render(route.get(i).times(behind), -i)))))
                .toList();
        Results results = run(pictures, "out");
        assertThat(results.summary().at("/calibration/camera/cameras"))
                .hasSize(2)
                .allSatisfy(member -> assertThat(member.path("fx").asDouble()).isCloseTo(112, withinPercentage(1.5)));
        assertThat(score(results, route).get(Figure.ROT_RMSE)).isLessThan(0.15);
        assertThat(exportedError(results)).isLessThan(0.6);
        Results again = run(pictures, "again", "--camera", results.folder().resolve("camera.json"), "--frames", ":20");
        assertThat(again.summary().path("largestMap").asInt()).isEqualTo(20);
    }

    private static Image inCircle(Image square) {
        byte[] grey = new byte[360 * 360];
        for (int i = 0; i < grey.length; i++) {
            int row = i / 360;
            grey[i] = (byte) (Math.hypot(i % 360 - 179.5, row - 179.5) < 179 ? square.at(i % 360, row) : 0);
        }
        return Image.of(grey, 360, 360);
    }

    /** A walk whose hand shakes by two degrees, twice in thirty frames. */
    private static Pose shaken(double frame) {

        Vec3 tremor =
                new Vec3(Math.sin(0.4 * frame), Math.sin(0.3 * frame + 1), 0.5 * Math.sin(0.23 * frame)).times(0.035);
        return new Pose(
                Rotation.exp(new Vec3(0, 0.6, 0)).times(Rotation.exp(tremor)), new Vec3(-1, -1.6, 8 + 0.08 * frame));
    }

    @LongTest
    @Test
    void aTremorUnderARollingShutterIsNoZoomAndLeavesTheExportStraight() throws IOException {
        Results results = run(
                Scenes.renderRolling(Town.of(5), 60, CameraKindsIT::shaken, 0.9),
                "out",
                "--fov",
                Scenes.FIELD_OF_VIEW,
                "--fix-camera");
        assertThat(results.summary().path("warnings")).isEmpty();
        assertThat(results.summary().at("/readoutSeconds/down").asDouble()).isCloseTo(0.09, within(0.006));
        assertThat(score(
                                results,
                                IntStream.range(0, 60)
                                        .mapToObj(CameraKindsIT::shaken)
                                        .toList())
                        .get(Figure.ROT_RMSE))
                .isLessThan(0.05);
        assertThat(exportedError(results)).isLessThan(0.5);
    }
}
