package dev.loupe.cli.benchmark;

import static dev.loupe.cli.benchmark.Table.atLeast;
import static dev.loupe.cli.benchmark.Table.atMost;

import dev.loupe.cli.Invocation;
import dev.loupe.cli.Results;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** What {@code bench}, {@code compare} and {@code tune} find, and how long they take. */
final class WorkbenchBenchmark {
    private static final String FRAMES = "--frames=0:300";
    private static final int SEEDS = 6;

    private WorkbenchBenchmark() {}

    private static Path video(String recording) {
        return Recordings.path(recording).resolve("video.mp4");
    }

    private static double seconds(Object... command) {
        long start = System.nanoTime();
        Invocation.of(command).exits(0);
        return (System.nanoTime() - start) / 1e9;
    }

    private static double number(Map<String, String> row, String column) {
        return Double.parseDouble(row.get(column));
    }

    static Table descriptors(Path scratch) throws IOException {
        Invocation.here(
                        "bench",
                        "descriptor",
                        video("euroc-mh05"),
                        video("kitti04"),
                        video("redkitchen"),
                        FRAMES,
                        "--out",
                        scratch)
                .exits(0);
        Table table = new Table(
                "descriptor", "ms", "precision", "recall", "recall, blurred", "recall, rolled", "recall, dark");
        for (Map<String, String> row : new Results(scratch).table("bench.csv")) {
            table.row(
                    "`" + row.get("part") + "`",
                    number(row, "ms"),
                    number(row, "precision"),
                    atLeast(number(row, "recall"), 0.4),
                    number(row, "recall_blurred"),
                    number(row, "recall_rolled"),
                    number(row, "recall_dark"));
        }
        return table;
    }

    static Table commands(Path scratch) throws IOException {
        Table table = new Table("figure", "value");
        double bench = seconds(
                "bench",
                "descriptor",
                video("euroc-mh05"),
                FRAMES,
                "--part=brief",
                "--part=teblid",
                "--part=sift",
                "--part=akaze",
                "--out",
                scratch.resolve("bench"));
        table.row("`bench descriptor`, four parts: seconds", atMost(bench, 60));
        addCompare(table, scratch);
        addTune(table, scratch.resolve("tune"));
        return table;
    }

    private static void addCompare(Table table, Path scratch) throws IOException {
        Path out = scratch.resolve("compare");
        double warm = seconds(
                "compare",
                video("euroc-mh05"),
                "--frames=0:150",
                "--pipeline=general",
                "--pipeline=lim",
                "--seeds",
                SEEDS,
                "--out",
                out);
        double cold = 0;
        Path alone = scratch.resolve("alone");
        for (Map<String, String> run : new Results(out).table("compare.csv")) {
            cold += seconds(
                    "run",
                    video("euroc-mh05"),
                    "--frames=0:150",
                    "--pipeline",
                    run.get("pipeline"),
                    "--seed",
                    run.get("seed"),
                    "--no-pictures",
                    "--out",
                    alone);
            table.require(
                    Files.mismatch(
                                    alone.resolve("trajectory.tum"),
                                    out.resolve(run.get("folder")).resolve("trajectory.tum"))
                            < 0,
                    "a warm run has another trajectory");
        }
        table.row("`compare`, 12 runs of 150 frames: seconds", warm);
        table.row("That over the time with a process for each", atMost(warm / cold, 0.6));
    }

    private static void addTune(Table table, Path out) throws IOException {
        Path validated = video("euroc-mh05");
        Invocation.here(
                        "tune",
                        video("kitti04"),
                        validated,
                        FRAMES,
                        "--set=tracker.tracks=50",
                        "--set=tracker.maxError=20",
                        "--vary=tracker.tracks=50:1000",
                        "--vary=tracker.maxError",
                        "--seeds",
                        SEEDS,
                        "--out",
                        out)
                .exits(0);
        double start = number(new Results(out).table("compare-summary.csv").get(0), "ate_sim3");
        Invocation.here(
                        "compare",
                        validated,
                        FRAMES,
                        "--pipeline=general",
                        "--pipeline",
                        out.resolve("best.json"),
                        "--seeds",
                        SEEDS,
                        "--out",
                        out)
                .exits(0);
        List<Map<String, String>> both = new Results(out).table("compare-summary.csv");
        double usual = number(both.get(0), "ate_sim3");
        table.row("`tune`: the bad start's error over the default's", start / usual);
        table.row(
                "`tune`: the winner's error over the default's", atMost(number(both.get(1), "ate_sim3") / usual, 1.1));
    }
}
