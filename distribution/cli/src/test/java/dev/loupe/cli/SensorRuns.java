package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.TelemetrySettings;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Runs on recordings with real or simulated sensors, and their errors. */
public final class SensorRuns {
    /**
     * One draw of the simulated GPS's noise. The ideal figures are those of {@link SimulatedSensors.Gps#idealFit}.
     *
     * @param errorRatio the unaligned error over that of the clean fixes
     * @param lengthError in percent
     */
    public record Draw(
            double errorRatio,
            double lengthError,
            double offsetError,
            double idealErrorRatio,
            double idealLengthError) {}

    private SensorRuns() {}

    public static SimulatedSensors kitti(String recording) {
        return SimulatedSensors.ofYDown(Trajectory.read(RealRun.truthOf(recording)));
    }

    public static List<Draw> draws(Rescaling run, SimulatedSensors sensors, double clockError, int count) {
        return IntStream.range(0, count)
                .parallel()
                .mapToObj(seed -> {
                    SimulatedSensors.Gps gps = sensors.gps(seed, clockError);
                    Rescaling.Outcome outcome = run.with(List.of(gps.log()), "scaleCorrector=gps");
                    MetricScale scale = outcome.scale().orElseThrow();
                    return new Draw(
                            sensors.error(outcome.trajectory(), scale.origin().orElseThrow()) / gps.cleanError(),
                            Math.abs(Score.of(sensors.truth(), outcome.trajectory())
                                    .get(Figure.LENGTH_ERR)),
                            Math.abs(scale.figures().get("gps.timeOffset") + clockError),
                            sensors.displacement(gps.idealFit()) / gps.cleanError(),
                            100 * Math.abs(gps.idealFit().scale() - 1));
                })
                .toList();
    }

    public static double median(List<Draw> draws, ToDoubleFunction<Draw> figure) {
        return Quantiles.median(draws.stream().mapToDouble(figure).toArray());
    }

    public static Map<String, Double> euroc(Path out) {
        Results results = RealRun.of(
                        "euroc-mh05",
                        out,
                        "--imu",
                        Recordings.path("euroc-mh05/imu0.csv").toString(),
                        "--time-offset",
                        "-1403638538.577829376")
                .results();
        Path truth = RealRun.truthOf("euroc-mh05");
        Map<Figure, Double> figures = results.score(truth);
        return Map.of(
                "length_err",
                Math.abs(figures.get(Figure.LENGTH_ERR)),
                "ate_se3",
                figures.get(Figure.ATE_SE3),
                "tilt",
                new SimulatedSensors(Trajectory.read(truth)).tilt(results.trajectory()));
    }

    /** The median distance in metres from each photo's place to its fix. */
    public static double lund(Path out) throws IOException {
        List<GeoPoint> fixes = runAlone(Recordings.path("phone-lund/images"), out);
        List<GeoPoint> places = new Results(out).places(0);
        return Quantiles.median(IntStream.range(0, fixes.size())
                .mapToDouble(i -> distance(fixes.get(i), places.get(i)))
                .toArray());
    }

    /** By how many percent the distance from start to end is longer than the GPS's. */
    public static double goPro(String name, Path out) {
        List<GeoPoint> fixes = runAlone(Recordings.path("gopro/" + name + ".mp4"), out);
        List<Pose> poses = new Results(out).trajectory().poses();
        return 100
                * (poses.get(0)
                                        .translation()
                                        .distanceTo(poses.get(poses.size() - 1).translation())
                                / distance(fixes.get(0), fixes.get(fixes.size() - 1))
                        - 1);
    }

    /** Runs with no option, and returns the input's fixes. */
    private static List<GeoPoint> runAlone(Path input, Path out) {
        assertThat(Invocation.here("run", input, "--out", out).exits(0).err()).contains("using the GPS from");
        SensorLog log = Scenes.LOUPE
                .readTelemetry(input.toString(), FootageSettings.defaults(), TelemetrySettings.defaults(), notice -> {})
                .get(0);
        return IntStream.range(0, log.size())
                .mapToObj(log::value)
                .map(fix -> new GeoPoint(fix.x(), fix.y(), fix.z()))
                .toList();
    }

    private static double distance(GeoPoint a, GeoPoint b) {
        return SimulatedSensors.toLocal(a).distanceTo(SimulatedSensors.toLocal(b));
    }
}
