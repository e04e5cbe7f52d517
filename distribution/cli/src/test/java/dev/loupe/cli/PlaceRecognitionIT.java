package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.TextFile;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlaceRecognitionIT {
    @TempDir
    private Path out;

    @LongTest
    @ParameterizedTest
    @CsvSource({"rittums, loopDetector.probability=0, 0.8", "lim, loopDetector.minScore=0, 0.8"})
    void recallInACorridor(String pipeline, String noThreshold, double least) throws IOException {
        assertThat(recall(pipeline, noThreshold, out)).isGreaterThanOrEqualTo(least);
    }

    static void benchmark(Path scratch) throws IOException {
        Benchmarks.header("detector", "recall");
        Benchmarks.row("`fabmap`", recall("rittums", "loopDetector.probability=0", scratch));
        Benchmarks.row("`vocabulary-tree`", recall("lim", "loopDetector.minScore=0", scratch));
    }

    /** Recall at full precision: the share of revisits that outscore every wrong candidate, with no help from geometry. */
    private static double recall(String pipeline, String noThreshold, Path out) throws IOException {
        Set<List<Integer>> revisits = TextFile.read(Recordings.path("corridor-loop/revisits.txt"), 1).rows().stream()
                .map(row -> Arrays.stream(row.numbers())
                        .mapToObj(number -> (int) number - 1)
                        .toList())
                .collect(Collectors.toSet());
        Invocation.of(
                        "run",
                        Recordings.path("corridor-loop/images"),
                        "--fov",
                        60,
                        "--fix-camera",
                        "--out",
                        out,
                        "--plugins",
                        OutsidePlugin.writeJar(PlacesPlugin.class, out),
                        "--pipeline",
                        pipeline,
                        "--set",
                        "tracker=every-frame",
                        "--set",
                        "mapper=none",
                        "--set",
                        "loopCloser=reporter",
                        "--set",
                        noThreshold)
                .exits(0);
        Map<Boolean, List<Double>> scores = new Results(out)
                .summary()
                .required("warnings")
                .valueStream()
                .filter(warning -> !warning.asText().contains("never joined"))
                .map(warning -> warning.asText().split(" "))
                .collect(Collectors.partitioningBy(
                        found -> revisits.contains(List.of(Integer.parseInt(found[0]), Integer.parseInt(found[1]))),
                        Collectors.mapping(found -> Double.parseDouble(found[2]), Collectors.toList())));
        double bestWrong = Collections.max(scores.get(false));
        return (double) scores.get(true).stream()
                        .filter(score -> score > bestWrong)
                        .count()
                / revisits.stream().map(pair -> pair.get(0)).distinct().count();
    }
}
