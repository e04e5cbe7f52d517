package dev.loupe.cli.benchmark;

import static dev.loupe.cli.benchmark.Table.atMost;
import static dev.loupe.cli.benchmark.Table.nearZero;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.cli.RealRun;
import dev.loupe.cli.Rescaling;
import dev.loupe.cli.Results;
import dev.loupe.cli.SensorRuns;
import dev.loupe.cli.SensorRuns.Draw;
import dev.loupe.cli.SimulatedSensors;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Metres and places from real sensors, and from some that are simulated from the ground truth. */
final class SensorsBenchmark {
    private static final int DRAWS = 41;

    private SensorsBenchmark() {}

    static Table real(Path scratch) throws IOException {
        Table table = new Table("sensor and figure", "value", "stated sigma, %", "corrector's share of the time, %");
        long start = System.nanoTime();
        Map<String, Double> euroc = SensorRuns.euroc(scratch);
        addRun(table, "euroc-mh05, IMU: length_err", atMost(euroc.get("length_err"), 2), scratch, start);
        table.row("euroc-mh05, IMU: ate_se3", atMost(euroc.get("ate_se3"), 0.06), "", "");
        table.row("euroc-mh05, IMU: error of the vertical", atMost(euroc.get("tilt"), 1), "", "");
        start = System.nanoTime();
        addRun(
                table,
                "phone-lund, EXIF: median distance from the fixes",
                atMost(SensorRuns.lund(scratch), 6),
                scratch,
                start);
        for (String name : List.of("hero7", "karma")) {
            start = System.nanoTime();
            addRun(
                    table,
                    name + ", GPS: excess length, %",
                    nearZero(SensorRuns.goPro(name, scratch), 15),
                    scratch,
                    start);
        }
        return table;
    }

    private static void addRun(Table table, String name, Table.Bounded figure, Path results, long startNanos)
            throws IOException {
        double seconds = (System.nanoTime() - startNanos) / 1e9;
        JsonNode summary = new Results(results).summary();
        table.row(
                name,
                figure,
                100 * summary.requiredAt("/scale/sigma").asDouble(),
                100 * summary.requiredAt("/stageSeconds/scale").asDouble() / seconds);
    }

    static Table simulated(Path scratch) {
        Table table = new Table(
                "sensor",
                "error ratio",
                "draws within 0.6",
                "length_err",
                "draws within 1",
                "largest error of the offset, s",
                "t_rel");
        SimulatedSensors sensors = SensorRuns.kitti("kitti00");
        RealRun.of("kitti00", scratch);
        Rescaling run = Rescaling.of(scratch);
        for (double clockError : new double[] {0, 1.5}) {
            List<Draw> draws = SensorRuns.draws(run, sensors, clockError, DRAWS);
            table.row(
                    "GPS, clock " + clockError + " s off",
                    atMost(SensorRuns.median(draws, Draw::errorRatio), 0.6),
                    draws.stream().filter(draw -> draw.errorRatio() <= 0.6).count(),
                    atMost(SensorRuns.median(draws, Draw::lengthError), 1),
                    draws.stream().filter(draw -> draw.lengthError() <= 1).count(),
                    atMost(draws.stream().mapToDouble(Draw::offsetError).max().orElseThrow(), 0.2),
                    "");
        }
        Rescaling.Outcome bySpeed = run.with(List.of(sensors.speed(0, 0)), "scaleCorrector=speed");
        return table.row(
                "Speed",
                "",
                "",
                "",
                "",
                "",
                atMost(Score.of(sensors.truth(), bySpeed.trajectory()).get(Figure.T_REL), 1));
    }
}
