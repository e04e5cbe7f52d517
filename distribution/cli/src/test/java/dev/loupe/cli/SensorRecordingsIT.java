package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Metres from the sensors of real recordings. The GPS and the speed of kitti00 are simulated from its ground truth. */
class SensorRecordingsIT {
    /** What the map of kitti00 may add to an ideal estimator's error: its own 1.1 m, over the fixes' 5 m. */
    private static final double MAP_ERROR_RATIO = 0.22;

    /** And to its error of length: the map's t_rel_sim3. */
    private static final double MAP_DRIFT_PERCENT = 0.75;

    @TempDir
    private Path out;

    @LongTest
    @Test
    void theImuOfEurocGivesMetresAndTheVertical() throws IOException {
        Map<String, Double> figures = SensorRuns.euroc(out);
        assertThat(figures.get("length_err")).isLessThanOrEqualTo(1.2);
        assertThat(figures.get("ate_se3")).isLessThanOrEqualTo(0.06);
        assertThat(figures.get("tilt")).isLessThanOrEqualTo(0.6);
        assertNoSensorInDoubt();
    }

    @LongTest
    @Test
    void thePhotosOfLundArePlacedByTheirExif() throws IOException {
        assertThat(SensorRuns.lund(out)).isLessThanOrEqualTo(5.5);
        assertThat(new Results(out).places(0)).hasSize(29);
        assertNoSensorInDoubt();
    }

    @Test
    void aNamedPipelineOnlyMentionsTheGpsThatItFinds() throws IOException {
        assertThat(Invocation.here(
                                "run",
                                Recordings.path("gopro/karma.mp4"),
                                "--pipeline",
                                "general",
                                "--fov",
                                85,
                                "--fix-camera",
                                "--frames",
                                ":60",
                                "--out",
                                out)
                        .exits(0)
                        .err())
                .contains("is not used; --set scaleCorrector=gps");
        assertThat(new Results(out).summary().required("metric").asBoolean()).isFalse();
    }

    @Test
    void aDamagedFileThatWasFoundIsOnlyAWarning() throws IOException {
        Path video = Files.copy(Recordings.path("kitti04/video.mp4"), out.resolve("flight.mp4"));
        Files.writeString(
                out.resolve("flight.SRT"), "1\n00:00:00,000 --> 00:00:00,033\n[latitude: 948.1] [longitude: 8.4]\n");
        assertThat(Invocation.here("run", video, "--fov", 82, "--fix-camera", "--frames", ":12", "--out", out)
                        .exits(0)
                        .err())
                .contains("warning: ", "flight.SRT", "left out");
    }

    @LongTest
    @ParameterizedTest
    @ValueSource(strings = {"hero7", "karma"})
    void aGoProsFileAloneGivesMetres(String name) throws IOException {
        assertThat(Math.abs(SensorRuns.goPro(name, out))).isLessThanOrEqualTo(11);
        assertNoSensorInDoubt();
    }

    private void assertNoSensorInDoubt() throws IOException {
        assertThat(new Results(out).summary().required("verdict").findValuesAsText("code"))
                .noneMatch(code -> code.matches("(gps|imu)-.*|uncertain-scale|no-metres"));
    }

    /**
     * The noise wanders so slowly that it decides most of a draw's error, and a median of the errors depends on which
     * draws are taken. So each draw is held to what an ideal estimator makes of the same noise.
     */
    @LongTest
    @Test
    void simulatedGpsAndSpeedOnKitti00() throws IOException {
        RealRun.of("kitti00", out)
                .holds(0.998, Map.of(Figure.ATE_SIM3, 1.5, Figure.R_REL, 0.32))
                .closesTheLoopOfKitti00();
        Rescaling run = Rescaling.of(out);
        SimulatedSensors sensors = SensorRuns.kitti("kitti00");
        for (double clockError : new double[] {0, 1.5}) {
            assertThat(SensorRuns.draws(run, sensors, clockError, 5)).allSatisfy(draw -> {
                assertThat(draw.errorRatio()).isLessThan(draw.idealErrorRatio() + MAP_ERROR_RATIO);
                assertThat(draw.lengthError()).isLessThan(draw.idealLengthError() + MAP_DRIFT_PERCENT);
                assertThat(draw.offsetError()).isLessThanOrEqualTo(0.2);
            });
        }
        assertThat(Score.of(
                                sensors.truth(),
                                run.with(List.of(sensors.speed(0, 0)), "scaleCorrector=speed")
                                        .trajectory())
                        .get(Figure.T_REL))
                .isLessThanOrEqualTo(1);
    }
}
