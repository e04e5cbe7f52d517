package dev.loupe.cli.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GroundTruthTest {
    private static final String TUM = "0 0 0 0 0 0 0 1\n0.1 1 0 0 0 0 0 1\n0.2 2 0 0 0 0 0 1\n";
    private static final String KITTI = "1 0 0 0 0 1 0 0 0 0 1 0\n".repeat(3);

    @TempDir
    private Path folder;

    private final List<String> notices = new ArrayList<>();

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text);
    }

    /** A body at (1, 2, 3) that has turned half way round z. */
    private Path euroc() throws IOException {
        StringBuilder rows = new StringBuilder();
        for (int i = 0; i < 3; i++) {
            rows.append(1403638538000000000L + 50_000_000L * i)
                    .append(",1,2,3,0,0,0,1")
                    .append(",0".repeat(9))
                    .append('\n');
        }
        return write("mav0/state_groundtruth_estimate0/data.csv", rows.toString());
    }

    private Vec3 firstPosition(Path file) {
        return GroundTruth.read(file, notices::add).poses().poses().get(0).translation();
    }

    @Test
    void eurocsBodyPosesAreMovedToItsCamera() throws IOException {
        write("mav0/cam0/sensor.yaml", "T_BS:\n  data: [1,0,0,0.5,\n 0,1,0,0, 0,0,1,0, 0,0,0,1]\n");
        assertThat(firstPosition(euroc()).distanceTo(new Vec3(0.5, 2, 3))).isLessThan(1e-12);
        assertThat(notices).singleElement().asString().contains("moved from the body");
    }

    @Test
    void bodyPosesWithNoCameraAreKeptWithAWarning() throws IOException {
        assertThat(firstPosition(euroc())).isEqualTo(new Vec3(1, 2, 3));
        assertThat(notices).singleElement().asString().startsWith("warning:").contains("--camera FILE");
    }

    @Test
    void aSensorFileWithNoPoseIsNamed() throws IOException {
        write("mav0/cam0/sensor.yaml", "rate_hz: 20\n");
        assertThatThrownBy(() -> firstPosition(euroc())).hasMessageContaining("sensor.yaml has no T_BS");
    }

    @ParameterizedTest
    @CsvSource({"set, true", "set/video.mp4, true", "set/rgb, true", "set/image_1, false", "set/holiday, false"})
    void theTruthIsFoundOnlyBesideWhatItDescribes(String input, boolean found) throws IOException {
        write("set/groundtruth.txt", TUM);
        write("set/video.mp4", "");
        assertThat(GroundTruth.beside(folder.resolve(input).toString(), notices::add)
                        .isPresent())
                .isEqualTo(found);
    }

    @Test
    void aDamagedTruthThatNobodyAskedForIsAWarning() throws IOException {
        write("groundtruth.txt", "1 2 3\n");
        assertThat(GroundTruth.beside(folder.toString(), notices::add)).isEmpty();
        assertThat(notices).singleElement().asString().contains("will not be scored", "groundtruth.txt");
    }

    @Test
    void kittisRowsTakeTheirSequencesTimesWhenTheEstimateHasThem() throws IOException {
        GroundTruth truth = GroundTruth.read(write("poses/06.txt", KITTI), notices::add);
        Trajectory estimate = new Trajectory("run", List.of(0.0, 0.104, 0.208), Collections.nCopies(3, Pose.IDENTITY));
        assertThat(truth.onClockOf(estimate, notices::add).times()).containsExactly(0.0, 0.1, 0.2);
        assertThat(notices).singleElement().asString().contains("put its times.txt beside it");
        write("sequences/06/times.txt", "0\n0.104\n0.208\n");
        assertThat(truth.onClockOf(estimate, notices::add).times()).isEqualTo(estimate.times());
    }
}
