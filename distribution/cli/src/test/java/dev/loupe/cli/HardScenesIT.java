package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.Figure;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

class HardScenesIT {
    private static final List<Pose> ROUTE = Route.straight(31.5, 0.8);
    private static final List<Image> PICTURES = Scenes.render(Town.of(2), ROUTE);

    private static RunResult run(List<Image> pictures, String pipeline) {
        return pipeline.matches("drive|song") ? Scenes.runInMetres(pictures, pipeline) : Scenes.run(pictures, pipeline);
    }

    static Image blurred(Image image, int across, int down) {
        OpenCv.load();
        try (Mats mats = new Mats()) {
            Mat blurred = mats.create();
            Imgproc.blur(mats.own(OpenCv.view(image)), blurred, new Size(across, down));
            return OpenCv.toImage(blurred);
        }
    }

    /** Four metres from a wall, which fills the picture. */
    static List<Pose> alongWall(double turn, Vec3 step) {
        return IntStream.range(0, 40)
                .mapToObj(i -> new Pose(
                        Rotation.exp(new Vec3(0, Math.PI / 2 + turn, 0)), new Vec3(3, -4.5, 20).plus(step.times(i))))
                .toList();
    }

    @LongTest
    @ParameterizedTest
    @CsvSource({"0, 0, 0.05", "0.35, 0, 0.05", "-0.3, 0.03, 0.04", "0.3, 0.04, 0.01", "0, -0.03, 0.03"})
    void aPlaneIsTracked(double turn, double towards, double along) {
        List<Pose> route = alongWall(turn, new Vec3(towards, 0, along));
        List<Image> pictures = Scenes.render(Town.of(2), route);
        for (String pipeline : List.of("general", "drive")) {
            Map<Figure, Double> figures = Scenes.score(run(pictures, pipeline), route);
            assertThat(figures.get(Figure.COVERAGE)).isOne();
            assertThat(figures.get(Figure.ATE_SIM3)).isLessThan(0.02);
            assertThat(figures.get(Figure.ROT_RMSE)).isLessThan(0.3);
        }
    }

    @LongTest
    @ParameterizedTest
    @ValueSource(strings = {"general", "drive"})
    void blurredAndRepeatedFramesAreBridged(String pipeline) {
        IntUnaryOperator shown = i -> i >= 25 && i < 29 ? 24 : i;
        List<Image> pictures = IntStream.range(0, PICTURES.size())
                .mapToObj(i -> i >= 12 && i < 15 ? blurred(PICTURES.get(i), 21, 5) : PICTURES.get(shown.applyAsInt(i)))
                .toList();
        RunResult result = run(pictures, pipeline);
        assertThat(result.maps()).hasSize(1);
        assertThat(result.trackedCount()).isGreaterThanOrEqualTo(PICTURES.size() - 3);
        assertThat(Scenes.score(
                                result,
                                IntStream.range(0, ROUTE.size())
                                        .map(shown)
                                        .mapToObj(ROUTE::get)
                                        .toList())
                        .get(Figure.ATE_SIM3))
                .isLessThan(0.15);
    }

    @LongTest
    @Test
    void aCutNeverJoinsTwoPlacesAndTheDefaultsPoseEveryFrame() {
        List<Image> pictures = new ArrayList<>(PICTURES.subList(0, 12));
        pictures.addAll(Scenes.render(Town.of(5), Route.roundBlock(40, 0.8).subList(22, 46)));
        for (String pipeline : List.of("general", "drive", "lim", "song", "rittums", "tardif")) {
            RunResult result = run(pictures, pipeline);
            int before = result.frames().get(11).map();
            assertThat(before).as(pipeline).isPositive();
            assertThat(result.frames().subList(12, 36)).as(pipeline).noneMatch(frame -> frame.map() == before);
            assertThat(result.warnings())
                    .as(pipeline)
                    .anyMatch(warning -> warning.matches(".*(never joined|marks them lost).*"));
            if (pipeline.matches("general|drive")) {
                assertThat(result.trackedCount()).as(pipeline).isEqualTo(36);
            }
        }
    }

    @LongTest
    @ParameterizedTest
    @ValueSource(strings = {"general", "drive", "lim", "song", "rittums", "tardif"})
    void aStandingCameraGetsNoPositions(String pipeline) {
        RunOutcome outcome = Scenes.outcome(
                Scenes.render(Town.of(2), Collections.nCopies(8, ROUTE.get(0))),
                RunSettings.defaults().withCameraHeight(Route.CAMERA_HEIGHT),
                pipeline);
        assertThat(outcome.result().frames()).noneMatch(frame -> frame.status() == FrameStatus.TRACKED);
        assertThat(outcome.result().warnings() + outcome.whyNoTrajectory().orElse(""))
                .contains("parallax");
        if (pipeline.matches("general|drive")) {
            assertThat(outcome.result().frames()).allMatch(frame -> frame.status() == FrameStatus.ROTATION);
        }
    }
}
