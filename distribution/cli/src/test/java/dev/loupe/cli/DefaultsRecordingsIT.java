package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.Recordings;
import dev.loupe.testkit.sim.ListSource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DefaultsRecordingsIT {
    @TempDir
    private Path out;

    @LongTest
    @Test
    void driveOnKitti00() throws IOException {
        RealRun.of("kitti00", out, "--camera-height", "1.65")
                .holds(0.998, Map.of(Figure.T_REL, 1.0, Figure.R_REL, 0.32, Figure.ATE_SIM3, 1.4, Figure.ATE_SE3, 1.5))
                .isGood()
                .closesTheLoopOfKitti00();
    }

    @Test
    void driveOnKitti04() {
        RealRun.of("kitti04", out, "--pipeline", "drive", "--camera-height", "1.65")
                .holds(0.99, Map.of(Figure.T_REL, 1.4, Figure.ATE_SIM3, 0.8))
                .isGood();
    }

    @Test
    void driveKeepsItsMapAndScaleAcrossFiveBlackFramesInATurn() throws IOException {
        try (Footage footage = Scenes.LOUPE.openFootage(
                Recordings.path("kitti00/video.mp4").toString(),
                FootageSettings.defaults().withFrames(165, 235),
                notice -> {})) {
            FrameSource whole = footage.frames();
            Image black = Image.of(new byte[whole.width() * whole.height()], whole.width(), whole.height());
            FrameSource broken = new ListSource(whole.width(), whole.height(), 70, i -> {
                Image image = whole.next().orElseThrow().image();
                return i >= 35 && i < 40 ? black : image;
            });
            RunResult result = Scenes.LOUPE
                    .run(
                            Scenes.LOUPE.pipeline("drive", List.of()),
                            new Footage(broken, footage.camera()),
                            RunSettings.defaults().withCameraHeight(1.65),
                            new RunListener() {})
                    .result();
            assertThat(result.frames()).filteredOn(frame -> frame.map() == 1).hasSize(65);
            assertThat(Scenes.score(
                                    result,
                                    Trajectory.read(RealRun.truthOf("kitti00"))
                                            .poses()
                                            .subList(165, 235))
                            .get(Figure.ATE_SIM3))
                    .isLessThan(0.25);
        }
    }

    @LongTest
    @Test
    void kitti00sSecondVisitIsLocalisedInAMapOfTheFirst() {
        RealRun.of("kitti00", out, "--camera-height", "1.65", "--frames", "90:230");
        String map = out.resolve("map.loupe").toString();
        RealRun.of("kitti00", out.resolve("again"), "--map", map, "--localize", "--frames", "1570:1630");
        assertThat(Arrays.stream(RealRun.revisitErrors(out, out.resolve("again"))))
                .hasSizeGreaterThanOrEqualTo(54)
                .allMatch(metres -> metres < 1.5);
        Invocation.here(
                        "run",
                        Recordings.path("kitti00/video.mp4"),
                        "--map",
                        map,
                        "--localize",
                        "--frames",
                        "300:330",
                        "--out",
                        out.resolve("elsewhere"))
                .exits(3);
    }

    @LongTest
    @Test
    void generalOnEurocMh05() {
        RealRun.of("euroc-mh05", out).holds(0.99, Map.of(Figure.ATE_SIM3, 0.05)).isGood();
    }

    @LongTest
    @Test
    void generalOnRedkitchen() {
        RealRun.of("redkitchen", out)
                .holds(0.99, Map.of(Figure.ATE_SIM3, 0.054))
                .isGood();
    }

    @LongTest
    @Test
    void generalOnTumRpy() {
        RealRun.of(
                        "tum-rpy",
                        out,
                        "--camera",
                        Recordings.path("tum-rpy/TUM1.yaml").toString())
                .holds(0.99, Map.of(Figure.ATE_SIM3, 0.028, Figure.ROT_RMSE, 1.7))
                // Its positions are off by 5 % of the path's extent.
                .isDoubtedFor("weakly-determined");
    }
}
