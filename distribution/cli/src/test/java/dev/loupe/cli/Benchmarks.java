package dev.loupe.cli;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints the tables of docs/benchmarks.md. Started by {@code distribution/benchmark}, and never by the tests. */
public final class Benchmarks {
    @FunctionalInterface
    private interface Benchmark {
        void run(Path scratch) throws Exception;
    }

    private Benchmarks() {}

    public static void main(String[] names) throws Exception {
        Locale.setDefault(Locale.ROOT);
        Map<String, Benchmark> all = new LinkedHashMap<>();
        all.put("seeds", AccuracyBenchmark::seeds);
        all.put("filmed", AccuracyBenchmark::filmed);
        all.put("uncalibrated", AccuracyBenchmark::uncalibrated);
        all.put("altered", AccuracyBenchmark::altered);
        all.put("learned", LearnedBenchmark::recordings);
        all.put("hard", LearnedBenchmark::hard);
        all.put("sensors", SensorsBenchmark::run);
        all.put("pace", SpeedBenchmark::pace);
        all.put("cores", SpeedBenchmark::cores);
        all.put("realtime", SpeedBenchmark::realtime);
        all.put("4k", PeersBenchmark::largeVideo);
        all.put("colmap", PeersBenchmark::colmap);
        all.put("sweeps", RevisitsBenchmark::sweeps);
        all.put("soak", RevisitsBenchmark::soak);
        all.put("growth", SpeedBenchmark::growth);
        all.put("pieces", FleetBenchmark::pieces);
        all.put("chunks", FleetBenchmark::chunks);
        all.put("fleet", FleetBenchmark::fleet);
        all.put("maps", MapsBenchmark::maps);
        all.put("view", MapsBenchmark::view);
        all.put("page", MapsBenchmark::page);
        all.put("embedding", EmbeddingBenchmark::run);
        all.put("bundles", AccuracyBenchmark::bundles);
        all.put("departures", AccuracyBenchmark::departures);
        all.put("places", PlaceRecognitionIT::benchmark);
        all.put("rig-drive", TardifBenchmark::rigDrive);
        all.put("sift-pace", TardifBenchmark::siftPace);
        all.put("optimizers", OptimizerBenchmark::compare);
        all.put("g2o-memory", G2oMemoryBenchmark::run);
        List<String> chosen = names.length == 0 ? List.copyOf(all.keySet()) : List.of(names);
        if (!all.keySet().containsAll(chosen)) {
            System.err.println("the benchmarks are " + String.join(", ", all.keySet()));
            System.exit(2);
        }
        for (String name : chosen) {
            System.out.println("\n## " + name + "\n");
            Path scratch = Files.createDirectories(Path.of(System.getProperty("loupe.scratch"), name));
            MoreFiles.deleteDirectoryContents(scratch, RecursiveDeleteOption.ALLOW_INSECURE);
            all.get(name).run(scratch);
        }
    }

    static void header(String... columns) {
        row((Object[]) columns);
        row(Collections.nCopies(columns.length, "---").toArray());
    }

    static void row(Object... cells) {
        System.out.println(Stream.of(cells)
                .map(cell -> cell instanceof Double number
                        ? String.format(Locale.ROOT, Math.abs(number) < 0.1 ? "%.3f" : "%.2f", number)
                        : cell.toString())
                .collect(Collectors.joining(" | ", "| ", " |")));
    }

    static double seconds(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e9;
    }

    /** Runs a class's main method in a JVM of its own. */
    static void fork(Class<?> main, String... options) {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(List.of(options));
        command.addAll(List.of(
                "-Dloupe.home=" + Invocation.HOME, "-cp", System.getProperty("java.class.path"), main.getName()));
        Invocation.of(new ProcessBuilder(command).redirectOutput(ProcessBuilder.Redirect.INHERIT))
                .exits(0);
    }

    /** A figure of a process's memory under Linux; 0 once the process has gone. */
    static double megabytes(long process, String key) {
        try {
            return TextFile.read(Path.of("/proc/" + process + "/status"), 1).lines().stream()
                    .filter(line -> line.text().startsWith(key))
                    .mapToDouble(line -> Double.parseDouble(line.fields().get(1)) / 1024)
                    .sum();
        } catch (InputException gone) {
            return 0;
        }
    }
}
