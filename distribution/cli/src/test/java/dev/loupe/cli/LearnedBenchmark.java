package dev.loupe.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/** The learned features beside the classical ones: on the recordings, and on copies that are made hard. */
final class LearnedBenchmark {
    private static final List<String> PIPELINES = List.of("general", "learned");

    private LearnedBenchmark() {}

    static void recordings(Path unused) {
        AccuracyBenchmark.table(
                Stream.of("campus-loop", "courthouse", "phone-lund", "arkit-room", "euroc-mh05")
                        .map(recording -> new Trial("learned", recording))
                        .toList(),
                5,
                (trial, seed) -> Learned.run(trial, seed, 1));
        System.out.println();
        AccuracyBenchmark.table(
                Stream.of("lim", "tardif")
                        .map(bundle -> new Trial(bundle + " detector=xfeat descriptor=xfeat", "kitti04"))
                        .toList(),
                1,
                (trial, seed) -> Learned.run(trial, seed, 1));
    }

    static void hard(Path scratch) {
        Benchmarks.header("case", "frames", "`general`: correct", "wrong", "`learned`: correct", "wrong");
        ExecutorService pair = Executors.newFixedThreadPool(2);
        Map<HardCase, List<CompletableFuture<HardCase.Count>>> started = new LinkedHashMap<>();
        HardCase.all()
                .forEach(hard -> started.put(
                        hard,
                        PIPELINES.stream()
                                .map(pipeline -> CompletableFuture.supplyAsync(() -> hard.run(pipeline, scratch), pair))
                                .toList()));
        pair.shutdown();
        int[] sums = new int[5];
        started.forEach((hard, counts) -> {
            int[] row = {
                counts.get(0).join().frames(),
                counts.get(0).join().correct(),
                counts.get(0).join().wrong(),
                counts.get(1).join().correct(),
                counts.get(1).join().wrong()
            };
            Arrays.setAll(sums, i -> sums[i] + row[i]);
            Benchmarks.row(hard.name(), row[0], row[1], row[2], row[3], row[4]);
        });
        Benchmarks.row("All", sums[0], sums[1], sums[2], sums[3], sums[4]);
    }
}
