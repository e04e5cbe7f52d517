package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.math.Pose;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@LongTest
class TardifRecordingsIT {
    @TempDir
    private Path out;

    private RealRun run(String recording) {
        return RealRun.of(recording, out, "--pipeline", "tardif");
    }

    private static double degreesTurned(Path trajectory) {
        List<Pose> poses = Trajectory.read(trajectory).poses();
        return Math.toDegrees(
                poses.get(10).inverse().times(poses.get(22)).rotation().angle());
    }

    @Test
    void parisRig() {
        run("paris-rig").holds(1, Map.of(Figure.ATE_SIM3, 0.5));
        assertThat(degreesTurned(out.resolve("trajectory.tum")))
                .isCloseTo(degreesTurned(Recordings.path("paris-rig/groundtruth.tum")), within(3.0));
    }

    @Test
    void thetaFlat() throws IOException {
        JsonNode summary = run("theta-flat").results().summary();
        assertThat(summary.required("tracked").asInt()).isEqualTo(11);
        assertThat(summary.required("maps").asInt()).isOne();
        assertThat(summary.required("reprojectionError").asDouble()).isBetween(0.05, 1.5);
    }

    @Test
    void kitti04() {
        run("kitti04").holds(0.99, Map.of(Figure.ATE_SIM3, 1.3));
    }
}
