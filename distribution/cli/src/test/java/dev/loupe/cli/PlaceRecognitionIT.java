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
}
