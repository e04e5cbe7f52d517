package dev.loupe.cli;

import dev.loupe.cli.eval.Figure;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DefaultsRecordingsIT {
    @TempDir
    private Path out;

    @Test
    void driveOnKitti00() throws IOException {
        RealRun.of("kitti00", out, "--camera-height", "1.65")
                .holds(0.998, Map.of(Figure.T_REL, 1.3, Figure.R_REL, 0.34, Figure.ATE_SIM3, 1.6, Figure.ATE_SE3, 2.0))
                .closesTheLoopOfKitti00();
    }

    @Test
    void driveOnKitti04() {
        RealRun.of("kitti04", out, "--pipeline", "drive", "--camera-height", "1.65")
                .holds(0.99, Map.of(Figure.T_REL, 1.8, Figure.ATE_SIM3, 0.8));
    }

    @Test
    void generalOnEurocMh05() {
        RealRun.of("euroc-mh05", out).holds(0.99, Map.of(Figure.ATE_SIM3, 0.05));
    }

    @Test
    void generalOnRedkitchen() {
        RealRun.of("redkitchen", out).holds(0.99, Map.of(Figure.ATE_SIM3, 0.054));
    }

    @Test
    void generalOnTumRpy() {
        RealRun.of(
                        "tum-rpy",
                        out,
                        "--camera",
                        Recordings.path("tum-rpy/TUM1.yaml").toString())
                .holds(0.99, Map.of(Figure.ROT_RMSE, 2.5));
    }
}
