package dev.loupe.cli.benchmark;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.loupe.cli.Manual;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;

/** Runs benchmarks, records their figures and checks their bounds. {@code distribution/benchmark} starts it. */
public final class Benchmarks {
    private static final String ONLY = "--only=";

    /** One that has the machine to itself. */
    @FunctionalInterface
    private interface Benchmark {
        Table run(Path scratch) throws Exception;
    }

    private final Path checkout;
    private final String commit;
    private final PrintStream out;
    private final List<String> failures = new ArrayList<>();

    /** @param commit that of the figures; if it is empty they are only printed and checked */
    Benchmarks(Path checkout, String commit, PrintStream out) {
        this.checkout = checkout;
        this.commit = commit;
        this.out = out;
    }

    private static Map<String, Benchmark> others() {
        Map<String, Benchmark> all = new LinkedHashMap<>();
        all.put("cameras", CamerasBenchmark::run);
        all.put("verdict", VerdictBenchmark::grades);
        all.put("scale-sigmas", VerdictBenchmark::scales);
        all.put("descriptors", WorkbenchBenchmark::descriptors);
        all.put("workbench", WorkbenchBenchmark::commands);
        all.put("hard", RecognitionBenchmark::hard);
        all.put("places", RecognitionBenchmark::places);
        all.put("sensors", SensorsBenchmark::real);
        all.put("simulated-sensors", SensorsBenchmark::simulated);
        all.put("ablation", scratch -> AblationBenchmark.run());
        all.put("flow", FlowBenchmark::compare);
        all.put("pace", SpeedBenchmark::pace);
        all.put("cores", SpeedBenchmark::cores);
        all.put("realtime", SpeedBenchmark::realtime);
        all.put("4k", PeersBenchmark::largeVideo);
        all.put("colmap", PeersBenchmark::colmap);
        all.put("growth", SpeedBenchmark::growth);
        all.put("sweeps", RevisitsBenchmark::sweeps);
        all.put("soak", RevisitsBenchmark::soak);
        all.put("pieces", FleetBenchmark::pieces);
        all.put("chunks", FleetBenchmark::chunks);
        all.put("fleet", FleetBenchmark::fleet);
        all.put("maps", MapsBenchmark::maps);
        all.put("view", MapsBenchmark::view);
        all.put("page", MapsBenchmark::page);
        all.put("embedding", scratch -> EmbeddingBenchmark.run());
        all.put("rig-drive", TardifBenchmark::rigDrive);
        all.put("sift-pace", TardifBenchmark::siftPace);
        all.put("optimizers", OptimizerBenchmark::compare);
        all.put("g2o-memory", scratch -> G2oMemoryBenchmark.run());
        return all;
    }

    static List<String> names() {
        List<String> names = new ArrayList<>(Sweeps.all().keySet());
        names.addAll(others().keySet());
        return names;
    }

    /** The exit status is 1 if a benchmark has failed or a figure has passed its bound, and 2 for bad usage. */
    public static void main(String[] arguments) throws IOException {
        Locale.setDefault(Locale.ROOT);
        List<String> chosen = new ArrayList<>();
        String only = "";
        for (String argument : arguments) {
            if (argument.startsWith(ONLY)) {
                only = argument.substring(ONLY.length());
            } else if (names().contains(argument)) {
                chosen.add(argument);
            } else {
                refuse("there is no benchmark '" + argument + "'. There are " + String.join(", ", names()));
            }
        }
        if (chosen.isEmpty()) {
            chosen.addAll(only.isEmpty() ? names() : Sweeps.all().keySet());
        }
        Map<String, Sweep> sweeps = sweeps(chosen, only);
        Map<String, Benchmark> others = others();
        others.keySet().retainAll(chosen);
        if (!only.isEmpty() && (sweeps.isEmpty() || !others.isEmpty())) {
            refuse(ONLY + only + " must match a row of "
                    + String.join(", ", Sweeps.all().keySet()));
        }
        // A table with only some of its rows must not replace the whole one.
        Benchmarks benchmarks =
                new Benchmarks(Manual.CHECKOUT, only.isEmpty() ? System.getProperty("loupe.commit") : "", System.out);
        try (Runs runs = new Runs(Runs::measure)) {
            sweeps.values().forEach(sweep -> sweep.start(runs));
            sweeps.forEach((name, sweep) -> benchmarks.run(name, () -> sweep.table(runs)));
        }
        others.forEach((name, benchmark) -> benchmarks.run(name, () -> benchmark.run(emptyScratch(name))));
        System.exit(benchmarks.finish());
    }

    private static Map<String, Sweep> sweeps(List<String> chosen, String only) {
        Map<String, Sweep> sweeps = Sweeps.all();
        sweeps.keySet().retainAll(chosen);
        sweeps.replaceAll((name, sweep) -> sweep.only(only));
        sweeps.values().removeIf(sweep -> sweep.rows().isEmpty());
        return sweeps;
    }

    private static void refuse(String reason) {
        System.err.println("benchmark: " + reason);
        System.exit(2);
    }

    private static Path emptyScratch(String name) throws IOException {
        Path scratch = Files.createDirectories(Path.of(System.getProperty("loupe.scratch"), name));
        MoreFiles.deleteDirectoryContents(scratch, RecursiveDeleteOption.ALLOW_INSECURE);
        return scratch;
    }

    /** Figures that pass a bound are recorded too. A benchmark that throws keeps its old ones, and stops no other. */
    void run(String name, Callable<Table> benchmark) {
        out.println("\n## " + name + "\n");
        try {
            Table table = benchmark.call();
            table.failures().forEach(failure -> failures.add(name + ": " + failure));
            publish(name, table.figures());
        } catch (Exception | AssertionError e) {
            e.printStackTrace(out);
            failures.add(name + ": " + e);
        }
    }

    private void publish(String name, Figures figures) throws IOException {
        out.print(figures.markdown());
        ResultsFile results = ResultsFile.of(checkout);
        ResultsFile.Entry earlier = results.read().get(name);
        if (earlier != null) {
            out.println("\nChanges of over 2 % since " + earlier.commit() + ":");
            figures.changesSince(earlier.figures()).forEach(change -> out.println("- " + change));
        }
        if (!commit.isEmpty()) {
            String today = LocalDate.now(ZoneOffset.UTC).toString();
            results.put(name, new ResultsFile.Entry(commit, today, Machine.description(), "", figures));
            BenchmarkPages.update(checkout);
        }
    }

    /** Lists the failures, and returns the exit status. */
    int finish() {
        out.println();
        failures.forEach(failure -> out.println("FAILED " + failure));
        return failures.isEmpty() ? 0 : 1;
    }
}
