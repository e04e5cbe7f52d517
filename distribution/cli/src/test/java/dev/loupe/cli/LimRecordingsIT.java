package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.cli.eval.Figure;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LimRecordingsIT {
    @TempDir
    private Path out;

    @LongTest
    @Test
    void kitti00() throws IOException {
        RealRun.of("kitti00", out, "--pipeline", "lim")
                .holds(0.99, Map.of(Figure.ATE_SIM3, 1.7))
                .closesTheLoopOfKitti00();
    }

    @LongTest
    @Test
    void kitti04() {
        RealRun.of("kitti04", out, "--pipeline", "lim").holds(0.99, Map.of(Figure.ATE_SIM3, 0.9));
    }

    @Test
    void realFramesGiveTheSameBytesAtAnotherThreadCount() {
        RealRun.of("kitti04", out, "--pipeline", "lim", "--frames", ":40");
        RealRun.of("kitti04", out.resolve("again"), "--pipeline", "lim", "--frames", ":40", "--threads", "3");
        assertThat(out.resolve("again/trajectory.tum")).hasSameBinaryContentAs(out.resolve("trajectory.tum"));
    }

    @LongTest
    @ParameterizedTest
    @ValueSource(strings = {"descriptor=orb", "mapStore=metric", "poseSolver=epnp"})
    void kitti04WithOnePartSwapped(String swap) {
        RealRun.of("kitti04", out, "--pipeline", "lim", "--set", swap).holds(0.97, Map.of(Figure.ATE_SIM3, 2.5));
    }

    @LongTest
    @Test
    void eurocMh05() {
        RealRun.of("euroc-mh05", out, "--pipeline", "lim").holds(0.98, Map.of(Figure.ATE_SIM3, 0.052));
    }

    @Test
    void kittisOwnLayoutBringsItsTimesAndCalibration() throws IOException {
        Invocation.here("run", Recordings.path("layouts/kitti/sequences/06"), "--pipeline", "lim", "--out", out)
                .exits(0);
        assertThat(new Results(out).lines("trajectory.tum"))
                .hasSize(20)
                .element(1)
                .asString()
                .startsWith("0.104499 ");
    }
}
