package dev.loupe.cli.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.testkit.Recordings;
import dev.loupe.testkit.Samples;
import dev.loupe.testkit.sim.Route;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScoreTest {
    @TempDir
    private Path folder;

    private static Trajectory timed(List<Pose> poses, double start) {
        return new Trajectory(
                "test",
                IntStream.range(0, poses.size()).mapToObj(i -> start + i / 10.0).toList(),
                poses);
    }

    private static Map<Figure, Double> score(String truth, String estimate) {
        return Score.of(Trajectory.read(Recordings.path(truth)), Trajectory.read(Recordings.path(estimate)));
    }

    @Test
    void reproducesThePublishedFigures() {
        Map<Figure, Double> mono = score("trajectories/kitti09-truth.txt", "trajectories/kitti09-mono.txt");
        assertThat(mono.get(Figure.T_REL_SIM3)).isCloseTo(2.884, within(0.0005));
        assertThat(mono.get(Figure.R_REL)).isCloseTo(0.249, within(0.0005));
        assertThat(mono.get(Figure.ATE_SIM3)).isCloseTo(8.387, within(0.0005));
        Map<Figure, Double> stereo = score("kitti00/poses.txt", "trajectories/kitti00-stereo.txt");
        Map.of(
                        Figure.COVERAGE,
                        1.0,
                        Figure.ATE_SIM3,
                        0.81,
                        Figure.T_REL,
                        0.77,
                        Figure.T_REL_SIM3,
                        0.72,
                        Figure.R_REL,
                        0.30)
                .forEach((figure, published) -> assertThat(stereo.get(figure)).isCloseTo(published, within(0.005)));
    }

    @Test
    void aScaledCopyIsWrongOnlyInTheUnscaledFigures() {
        List<Pose> truth = Route.straight(300, 1);
        Similarity elsewhere = new Samples(1).similarity().withScale(1.1);
        Map<Figure, Double> figures = Score.of(
                timed(truth, 0),
                timed(truth.stream().skip(31).map(elsewhere::times).toList(), 3.12));
        assertThat(figures.get(Figure.COVERAGE)).isCloseTo(270.0 / 301, within(1e-12));
        assertThat(figures.get(Figure.LENGTH_ERR)).isCloseTo(10, within(1e-6));
        assertThat(figures.get(Figure.T_REL)).isCloseTo(10, within(0.15));
        assertThat(figures.get(Figure.RPE_TRANS)).isCloseTo(0.1, within(0.001));
        assertThat(figures.get(Figure.ATE_SE3)).isCloseTo(27 / Math.sqrt(12), within(0.01));
        for (Figure figure : List.of(
                Figure.ATE_SIM3,
                Figure.T_REL_SIM3,
                Figure.R_REL,
                Figure.ROT_RMSE,
                Figure.RPE_TRANS_SIM3,
                Figure.RPE_ROT)) {
            assertThat(figures.get(figure)).as(figure.key()).isLessThan(1e-6);
        }
    }

    @Test
    void aShortPathHasNoDriftAndAnotherClockIsRefused() {
        List<Pose> path = Route.straight(20, 1);
        assertThat(Score.of(timed(path, 0), timed(path, 0)))
                .containsKey(Figure.ATE_SIM3)
                .doesNotContainKey(Figure.T_REL);
        assertThatThrownBy(() -> Score.of(timed(path, 0), timed(path, 1e9))).hasMessageContaining("same clock");
    }

    @ParameterizedTest
    @CsvSource({
        "1 0 0 0 0 0 1, and has 7",
        "1 0 0 0 0 0 0 0, quaternion is zero",
        "-1 0 0 0 0 0 0 1, runs backwards",
        "1 nan 0 0 0 0 0 1, not a finite number"
    })
    void aBadRowIsNamed(String row, String reason) throws IOException {
        Path file = Files.writeString(folder.resolve("t.tum"), "0 0 0 0 0 0 0 1\n" + row);
        assertThatThrownBy(() -> Trajectory.read(file))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("line 2", reason);
    }
}
