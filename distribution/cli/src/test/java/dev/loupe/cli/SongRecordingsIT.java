package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.cli.eval.Figure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The benchmark {@code bundles} holds kitti00. */
@LongTest
class SongRecordingsIT {
    @TempDir
    private Path out;

    private RealRun run(String recording, Object pipeline) throws IOException {
        RealRun run = RealRun.of(recording, out, "--pipeline", pipeline.toString(), "--camera-height", "1.65");
        assertThat(run.results().summary().required("metric").asBoolean()).isTrue();
        return run;
    }

    @Test
    void kitti04() throws IOException {
        run("kitti04", "song").holds(0.99, Map.of(Figure.T_REL, 0.85, Figure.R_REL, 0.25));
    }

    /** {@link DefaultsSimulationIT} has them close a loop, and the benchmark {@code bundles} that of kitti00. */
    @ParameterizedTest
    @ValueSource(strings = {"lim-metric", "song-loops"})
    void theMixedExamplesOnKitti04(String example) throws IOException {
        run("kitti04", Invocation.HOME.resolve("examples/" + example + ".json")).holds(0.99, Map.of(Figure.T_REL, 2.0));
    }
}
