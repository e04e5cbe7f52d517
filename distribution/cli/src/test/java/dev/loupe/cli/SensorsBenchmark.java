package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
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

/** Metres and places from real sensors, and from some that are simulated from the ground truth. */
final class SensorsBenchmark {
    static final int DRAWS = 41;

    /** One draw of the simulated GPS's noise. {@code errorRatio} is the unaligned error over that of the clean fixes. */
    record Draw(double errorRatio, double lengthError, double offsetError) {}

    private SensorsBenchmark() {}

    static void run(Path scratch) throws IOException {
        Benchmarks.header("real sensor", "figures", "scale's sigma, %", "share of the time, %");
        timed("euroc-mh05, IMU", scratch, () -> euroc(scratch));
        timed("phone-lund, median distance to the fixes", scratch, () -> lund(scratch));
        for (String name : List.of("hero7", "karma")) {
            timed(name + ", start to end against the GPS, %", scratch, () -> goPro(name, scratch));
        }
        SimulatedSensors sensors = kitti("kitti00");
        Path gps = SimulatedSensors.write(sensors.gps(0, 0).log(), scratch.resolve("gps.csv"));
        timed("kitti00, simulated GPS, error over the fixes'", scratch, () -> {
            Results results =
                    RealRun.of("kitti00", scratch, "--gps", gps.toString()).results();
            return sensors.error(results.trajectory(), results.origin())
                    / sensors.gps(0, 0).cleanError();
        });
        Benchmarks.header(
                "simulated GPS on kitti00",
                "error over the fixes'",
                "draws within 0.6",
                "length_err",
                "draws within 1",
                "largest error of the offset");
        RealRun.of("kitti00", scratch);
        Rescaling run = Rescaling.of(scratch);
        for (double clockError : new double[] {0, 1.5}) {
            List<Draw> draws = draws(run, sensors, clockError, DRAWS);
            Benchmarks.row(
                    "clock " + clockError + " s off",
                    median(draws, Draw::errorRatio),
                    draws.stream().filter(draw -> draw.errorRatio() <= 0.6).count(),
                    median(draws, Draw::lengthError),
                    draws.stream().filter(draw -> draw.lengthError() <= 1).count(),
                    draws.stream().mapToDouble(Draw::offsetError).max().orElseThrow());
        }
        System.out.println("\nsimulated speed: "
                + Score.of(
                        sensors.truth(),
                        run.with(List.of(sensors.speed(0, 0)), "scaleCorrector=speed")
                                .trajectory()));
    }

    @FunctionalInterface
    private interface Measurement {
        Object take() throws IOException;
    }

    private static void timed(String name, Path results, Measurement measurement) throws IOException {
        long start = System.nanoTime();
        Object figures = measurement.take();
        double seconds = (System.nanoTime() - start) / 1e9;
        JsonNode summary = new Results(results).summary();
        Benchmarks.row(
                name,
                figures,
                100 * summary.requiredAt("/scale/sigma").asDouble(),
                100 * summary.requiredAt("/stageSeconds/scale").asDouble() / seconds);
    }

    static SimulatedSensors kitti(String recording) {
        return SimulatedSensors.ofYDown(Trajectory.read(RealRun.truthOf(recording)));
    }

    static List<Draw> draws(Rescaling run, SimulatedSensors sensors, double clockError, int count) {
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
                            Math.abs(scale.figures().get("gps.timeOffset") + clockError));
                })
                .toList();
    }

    static double median(List<Draw> draws, ToDoubleFunction<Draw> figure) {
        return Quantiles.median(draws.stream().mapToDouble(figure).toArray());
    }

    static Map<String, Double> euroc(Path out) {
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
    static double lund(Path out) throws IOException {
        List<GeoPoint> fixes = runAlone(Recordings.path("phone-lund/images"), out);
        List<GeoPoint> places = new Results(out).places(0);
        return Quantiles.median(IntStream.range(0, fixes.size())
                .mapToDouble(i -> distance(fixes.get(i), places.get(i)))
                .toArray());
    }

    /** By how many percent the distance from start to end is longer than the GPS's. */
    static double goPro(String name, Path out) {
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
