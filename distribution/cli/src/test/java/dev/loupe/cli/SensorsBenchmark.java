package dev.loupe.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.cli.eval.Score;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Metres and places from real sensors, and from some that are simulated from the ground truth. */
final class SensorsBenchmark {
    static final int DRAWS = 41;

    private SensorsBenchmark() {}

    static void run(Path scratch) throws IOException {
        Benchmarks.header("real sensor", "figures", "scale's sigma, %", "share of the time, %");
        timed("euroc-mh05, IMU", scratch, () -> SensorRuns.euroc(scratch));
        timed("phone-lund, median distance to the fixes", scratch, () -> SensorRuns.lund(scratch));
        for (String name : List.of("hero7", "karma")) {
            timed(name + ", start to end against the GPS, %", scratch, () -> SensorRuns.goPro(name, scratch));
        }
        SimulatedSensors sensors = SensorRuns.kitti("kitti00");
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
            List<SensorRuns.Draw> draws = SensorRuns.draws(run, sensors, clockError, DRAWS);
            Benchmarks.row(
                    "clock " + clockError + " s off",
                    SensorRuns.median(draws, SensorRuns.Draw::errorRatio),
                    draws.stream().filter(draw -> draw.errorRatio() <= 0.6).count(),
                    SensorRuns.median(draws, SensorRuns.Draw::lengthError),
                    draws.stream().filter(draw -> draw.lengthError() <= 1).count(),
                    draws.stream()
                            .mapToDouble(SensorRuns.Draw::offsetError)
                            .max()
                            .orElseThrow());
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
}
