package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.Figure;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.sim.ListSource;
import dev.loupe.testkit.sim.Renderer;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WideCamerasIT {
    private static final List<Pose> ROUTE = Route.roundBlock(36, 0.6).subList(15, 60);

    /** 210 degrees across, with black corners. */
    private static final Map<String, Object> FISHEYE = Map.of(
            "model",
            "fisheye",
            "fx",
            150,
            "fy",
            150,
            "cx",
            255.5,
            "cy",
            255.5,
            "distortion",
            List.of(-0.01, 0, 0, -0.0004));

    private static RunResult run(String pipeline, CameraModel camera, List<Image> pictures) {
        RunOutcome outcome = Scenes.LOUPE.run(
                Scenes.LOUPE.pipeline(pipeline, List.of()),
                new Footage(new ListSource(camera.width(), camera.height(), pictures.size(), pictures::get), camera),
                RunSettings.defaults(),
                new RunListener() {});
        assertThat(outcome.failure()).isEmpty();
        return outcome.result();
    }

    private static List<RunResult> tracked(CameraModel camera, List<Pose> route) {
        Renderer renderer = new Renderer(Town.of(6), camera);
        List<Image> pictures = IntStream.range(0, route.size())
                .parallel()
                .mapToObj(i -> renderer.render(route.get(i), i))
                .toList();
        List<RunResult> results = Stream.of("lim", "rittums", "general")
                .map(pipeline -> run(pipeline, camera, pictures))
                .toList();
        for (RunResult result : results) {
            Map<Figure, Double> figures = Scenes.score(result, route);
            assertThat(figures.get(Figure.COVERAGE)).isOne();
            assertThat(figures.get(Figure.ATE_SIM3)).isLessThan(0.15);
            assertThat(figures.get(Figure.ROT_RMSE)).isLessThan(0.5);
        }
        return results;
    }

    private static Stream<List<Vec3>> tracks(MapView map) {
        return Arrays.stream(map.landmarks())
                .mapToObj(id -> IntStream.range(0, map.observationCount(id))
                        .mapToObj(n ->
                                map.keyframe(map.observer(id, n)).features().bearing(map.observedFeature(id, n)))
                        .toList());
    }

    @LongTest
    @Test
    void aFisheyeIsTrackedWithLandmarksBehindItsImagePlane() {
        for (RunResult result :
                tracked(Scenes.LOUPE.camera(new Calibration("lens", FISHEYE), 512, 512, notice -> {}), ROUTE)) {
            assertThat(tracks(result.map()).filter(track -> track.stream().anyMatch(bearing -> bearing.z() < 0)))
                    .hasSizeGreaterThan(20);
        }
    }

    @LongTest
    @Test
    void aPanoramaIsTrackedAcrossItsSeam() {
        // The seam faces the wall beside the road, whose features all pass through it.
        Pose sideways = new Pose(Rotation.exp(new Vec3(0, -Math.PI / 2, 0)), Vec3.ZERO);
        CameraModel camera = Scenes.LOUPE.camera(
                new Calibration("lens", Map.of("model", "equirectangular")), 960, 480, notice -> {});
        List<RunResult> results =
                tracked(camera, ROUTE.stream().map(pose -> pose.times(sideways)).toList());
        assertThat(tracks(results.get(0).map())
                        .filter(track -> track.stream().allMatch(bearing -> bearing.z() < -0.5)
                                && track.get(0).x()
                                                * track.get(track.size() - 1).x()
                                        < 0))
                .hasSizeGreaterThan(20);
        assertThat(results.get(0).warnings()).singleElement().asString().contains("refineLens is off");
    }
}
