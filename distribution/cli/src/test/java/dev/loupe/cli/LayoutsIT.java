package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LayoutsIT {
    @TempDir
    private Path out;

    private JsonNode json(String text) throws IOException {
        return new ObjectMapper().readTree(text);
    }

    @Test
    void kittiIsTimedCalibratedAndScored() throws IOException {
        Invocation run = Invocation.here(
                        "run", Recordings.path("layouts/kitti/sequences/06"), "--out", out, "--frames", "2:")
                .exits(0);
        assertThat(run.out()).contains("scored against", "06.txt");
        assertThat(new Results(out).lines("frames.csv").get(1)).startsWith("2,0.20779");
        double error = json(Files.readString(out.resolve("score.json")))
                .required("ate_sim3")
                .asDouble();
        assertThat(error).isLessThan(0.1);
        // Taken at ten a second, the truth would pair with the wrong frames.
        Invocation eval = Invocation.here(
                        "eval", Recordings.path("layouts/kitti/poses/06.txt"), out.resolve("trajectory.tum"), "--json")
                .exits(0);
        assertThat(json(eval.out()).required("ate_sim3").asDouble()).isCloseTo(error, within(1e-3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"euroc", "euroc/mav0/cam0"})
    void eurocIsTimedCalibratedAndScored(String layout) throws IOException {
        assertThat(Invocation.here("run", Recordings.path("layouts/" + layout), "--out", out)
                        .exits(0)
                        .err())
                .contains("sensor.yaml", "from the body");
        assertThat(new Results(out).lines("frames.csv").get(1)).startsWith("0,1403638538.577829");
        JsonNode score = json(Files.readString(out.resolve("score.json")));
        assertThat(score.required("coverage").asDouble()).isOne();
        assertThat(score.required("rot_rmse").asDouble()).isLessThan(0.1);
    }

    @Test
    void tumIsTimedAndCalibratedAndItsTruthFound() throws IOException {
        // This excerpt's truth ends before its first image.
        assertThat(Invocation.here("run", Recordings.path("layouts/tum"), "--out", out)
                        .exits(0)
                        .err())
                .contains("Freiburg 1", "not scored", "groundtruth.txt");
        assertThat(new Results(out).lines("trajectory.tum"))
                .hasSize(3)
                .first()
                .asString()
                .startsWith("1305031229.528748 ");
    }

    @Test
    void aRowWithoutItsImageIsReported() throws IOException {
        Path data = Scenes.save(Collections.nCopies(2, Scenes.BLACK), out.resolve("mav0/cam0/data"));
        Files.writeString(data.resolveSibling("data.csv"), "1,0.pgm\n2,gone.pgm\n3,1.pgm\n");
        assertThat(Invocation.here("run", out, "--out", out.resolve("run"), "--fov", 80)
                        .exits(3)
                        .err())
                .contains("1 are missing", "gone.pgm");
        assertThat(new Results(out.resolve("run")).lines("frames.csv").get(2)).startsWith("1,2.000000,unreadable");
    }

    @Test
    void evalMovesEurocsTruthFromTheBodyToTheCamera() throws IOException {
        Path truth = Files.createDirectories(out.resolve("state")).resolve("data.csv");
        // The body turns about z on the spot, w first, and the camera is 2 m along its x.
        String rest = ",0".repeat(9) + "\n";
        Files.writeString(
                truth,
                "1400000000000000000,0,0,0,1,0,0,0" + rest + "1400000001000000000,0,0,0,0.70710678,0,0,0.70710678"
                        + rest + "1400000002000000000,0,0,0,0,0,0,1" + rest);
        Path estimate = Files.writeString(
                out.resolve("e.tum"),
                "1400000000 2 0 0 0 0 0 1\n1400000001 0 2 0 0 0 0.70710678 0.70710678\n1400000002 -2 0 0 0 0 1 0\n");
        assertThat(Invocation.here("eval", truth, estimate).exits(0).err()).contains("warning", "body");
        Files.writeString(
                Files.createDirectories(out.resolve("cam0")).resolve("sensor.yaml"),
                "T_BS:\n  data: [1, 0, 0, 2, # x\n 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]");
        assertThat(Invocation.here("eval", truth, estimate, "--json").exits(0).out())
                .contains("\"ate_se3\": 0.0000", "\"rot_rmse\": 0.0000");
    }
}
