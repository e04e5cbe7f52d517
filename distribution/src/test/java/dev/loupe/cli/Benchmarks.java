package dev.loupe.cli;

import java.nio.file.Files;
import java.nio.file.Path;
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
            all.get(name).run(Files.createDirectories(Path.of(System.getProperty("loupe.scratch"), name)));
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
}
