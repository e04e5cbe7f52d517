package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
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
        assertThat(RealRun.corridorRecall(pipeline, noThreshold, out)).isGreaterThanOrEqualTo(least);
    }

    static void benchmark(Path scratch) throws IOException {
        Benchmarks.header("detector", "recall");
        Benchmarks.row("`fabmap`", RealRun.corridorRecall("rittums", "loopDetector.probability=0", scratch));
        Benchmarks.row("`vocabulary-tree`", RealRun.corridorRecall("lim", "loopDetector.minScore=0", scratch));
    }
}
