package dev.loupe.cli;

import dev.loupe.cli.eval.Figure;
import dev.loupe.testkit.Recordings;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The benchmark {@code bundles} holds kitti00 and its loop. */
@LongTest
class RittumsRecordingsIT {
    @TempDir
    private Path out;

    @Test
    void kitti04() {
        RealRun.of("kitti04", out, "--pipeline", "rittums").holds(0.99, Map.of(Figure.ATE_SIM3, 1.35));
    }

    @Test
    void theSurfVariantOnTheStartOfKitti04() {
        RealRun.of(
                        "kitti04",
                        out,
                        "--pipeline",
                        "rittums",
                        "--set",
                        "detector=surf",
                        "--set",
                        "descriptor=surf",
                        "--frames",
                        ":60")
                .holds(60.0 / 271, Map.of(Figure.ATE_SIM3, 0.5));
    }

    @Test
    void tumRpy() {
        RealRun.of(
                        "tum-rpy",
                        out,
                        "--pipeline",
                        "rittums",
                        "--camera",
                        Recordings.path("tum-rpy/TUM1.yaml").toString())
                .holds(0.95, Map.of(Figure.ROT_RMSE, 5.0));
    }
}
