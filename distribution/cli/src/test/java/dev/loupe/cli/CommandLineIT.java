package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.loupe.api.math.Pose;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.testkit.Samples;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineIT {
    @TempDir
    private static Path shared;

    private static Path drive;

    @TempDir
    private Path out;

    @BeforeAll
    static void renderDrive() throws IOException {
        drive = Scenes.save(Scenes.render(Town.of(1), Route.straight(23.5, 0.8)), shared.resolve("my drive"));
        Files.writeString(drive.resolve("K.txt"), "261.9 0 239.5\n0 261.9 119.5\n0 0 1\n");
        Files.writeString(drive.resolve("12.pgm"), "damaged");
    }

    private Path plugins() throws IOException {
        return OutsidePlugin.writeJar(OutsidePlugin.class, Files.createDirectories(out.resolve("more plugins")));
    }

    @LongTest
    @Test
    void aRunWritesEveryOutputAndItsPipelineFileReproducesIt() throws IOException {
        Files.writeString(out.resolve("mine.txt"), "keep me");
        Files.writeString(out.resolve("trajectory-2.tum"), "of an earlier run");
        ProcessBuilder german = Invocation.command(
                "run",
                drive,
                "--out",
                out,
                "--frames",
                "2:",
                "--fps",
                "5",
                "--seed",
                "7",
                "--set",
                "detector.maxFeatures=900");
        german.environment().put("LOUPE_JAVA_OPTS", "-Duser.language=de -Duser.country=DE");
        Invocation run = Invocation.of(german).exits(0);
        assertThat(run.out()).contains("tracked 27 of 28 frames");
        assertThat(run.err()).contains("K.txt", "frame 28/28", "frame 12 is unreadable");
        assertThat(out.toFile().list())
                .containsExactlyInAnyOrder(
                        "mine.txt",
                        "trajectory.tum",
                        "trajectory.kitti",
                        "online.tum",
                        "frames.csv",
                        "summary.json",
                        "pipeline.json",
                        "camera.json",
                        "points.ply",
                        "map.loupe",
                        "report.html",
                        "trajectory.png");
        Results results = new Results(out);
        assertThat(results.lines("frames.csv"))
                .hasSize(29)
                .startsWith("index,time,status,map,keyframe,inliers,ms,doubtful");
        assertThat(results.lines("frames.csv").get(1)).startsWith("2,0.400000,tracked,1,1,");
        assertThat(results.lines("frames.csv").get(11)).startsWith("12,2.400000,unreadable,0,0,0,");
        assertThat(results.lines("trajectory.tum")).hasSize(27);
        assertThat(results.lines("online.tum")).hasSizeBetween(20, 26);
        List<Pose> filled = Trajectory.read(out.resolve("trajectory.kitti")).poses();
        assertThat(filled).hasSize(28);
        assertThat(Samples.gap(filled.get(10), filled.get(9).towards(filled.get(11), 0.5)))
                .isLessThan(1e-6);
        assertThat(results.summary().properties())
                .map(Map.Entry::getKey)
                .contains("frames", "tracked", "keyframes", "landmarks", "maps", "metric", "loops", "stageSeconds");
        assertThat(results.lines("points.ply"))
                .hasSizeGreaterThan(
                        Math.max(500, results.summary().required("landmarks").asInt() * 8 / 10))
                .contains("element vertex " + (results.lines("points.ply").size() - 10));
        assertThat(ImageIO.read(out.resolve("trajectory.png").toFile()).getWidth())
                .isEqualTo(1200);

        assertThePipelineFileReproducesTheRun();
    }

    private void assertThePipelineFileReproducesTheRun() {
        Path again = out.resolve("again");
        Invocation.of(
                        "run",
                        drive,
                        "--out",
                        again,
                        "--frames",
                        "2:30",
                        "--fps",
                        "5",
                        "--threads",
                        "1",
                        "--pipeline",
                        out.resolve("pipeline.json"))
                .exits(0);
        assertThat(again.resolve("trajectory.tum")).hasSameBinaryContentAs(out.resolve("trajectory.tum"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "--set=detector=fsat|did you mean 'fast'",
                "--set=poseSolver=five-point|These would fit: decoupled, epnp, p3p",
                "--pipeline=lin|did you mean 'lim'",
                "--frames=40:50|only 30 frames",
                "--camera=gone.txt|gone.txt: no such file",
                "--threads=0|from 1 to",
                "--colour|Unknown option"
            })
    void aMistakeExitsTwoBeforeAnythingIsWritten(String argument, String message) {
        assertThat(Invocation.here("run", drive, "--out", out.resolve("new"), argument)
                        .exits(2)
                        .err())
                .contains(message);
        assertThat(out).isEmptyDirectory();
    }

    @Test
    void aBlankInputExitsThreeWithTheReason() throws IOException {
        Path blank = Scenes.save(Collections.nCopies(3, Scenes.BLACK), out.resolve("blank"));
        assertThat(Invocation.here("run", blank, "--out", out).exits(3).err()).contains("too little texture");
        assertThat(Invocation.here("run", blank, "--out", out, "--fov", "85")
                        .exits(3)
                        .err())
                .contains("too little texture");
        assertThat(new Results(out).lines("frames.csv")).hasSize(4);
    }

    @LongTest
    @Test
    void listsAndDescribesWhatIsInstalledAndWhatIsBroken() throws IOException {
        Path plugins = plugins();
        Files.writeString(plugins.resolve("junk.jar"), "junk");
        assertThat(Invocation.of("plugins", "--plugins", plugins).exits(0).out())
                .contains("brief, brisk, orb", "outside", "junk.jar: not a readable jar");
        assertThat(Invocation.of("pipelines").exits(0).out())
                .contains("Lim, Lim and Kim")
                .doesNotContain("unavailable");
        assertThat(Invocation.here("describe", "fast").exits(0).out()).contains("threshold = 10", "from 1 to 254");
        assertThat(Invocation.here("describe", "lim", "--set", "descriptor=orb")
                        .exits(0)
                        .out())
                .contains("\"oriented\" : true");
        assertThat(Invocation.of("check", "lim", "--plugins", plugins).exits(0).err())
                .contains("junk.jar did not load");
    }

    @LongTest
    @ParameterizedTest
    @CsvSource({"matcher, 1", "optimizer, 2"})
    void aPartThatThrowsIsNamedAndTheResultsSoFarAreWritten(String slot, int threads) throws IOException {
        Invocation run = Invocation.of(
                        "run",
                        drive,
                        "--out",
                        out,
                        "--plugins",
                        plugins(),
                        "--pipeline",
                        "lim",
                        "--set",
                        slot + "=tiring",
                        "--threads",
                        threads)
                .exits(1);
        assertThat(run.err()).containsPattern(slot + " 'tiring' of plugin 'outside' failed at frame \\d+: .*worn out");
        assertThat(new Results(out).lines("trajectory.tum")).hasSizeBetween(3, 28);
        assertThat(run.out()).isEqualTo("verdict: failed (part-failed, incomplete)" + System.lineSeparator());
    }

    @LongTest
    @Test
    void anOutsideScaleCorrectorMakesTheOutputMetric() throws IOException {
        Invocation.of("run", drive, "--out", out, "--plugins", plugins(), "--set", "scaleCorrector=known-speed")
                .exits(0);
        assertThat(new Results(out).summary().required("metric").asBoolean()).isTrue();
        List<Pose> poses = Trajectory.read(out.resolve("trajectory.tum")).poses();
        assertThat(poses.get(poses.size() - 1).translation().norm())
                .isCloseTo(29 * OutsidePlugin.METRES_A_FRAME, withinPercentage(3));
    }

    @LongTest
    @Test
    void sigtermLeavesTheResultsSoFar() throws IOException {
        Process process = Invocation.command(
                        "run", drive, "--out", out, "--plugins", plugins(), "--set", "scaleCorrector=stalling")
                .start();
        java.io.BufferedReader err = process.errorReader();
        assertThat(err.lines().anyMatch(line -> line.contains("stalled"))).isTrue();
        process.toHandle().destroy();
        assertThat(process.onExit().join().exitValue()).isEqualTo(143);
        assertThat(new Results(out).lines("trajectory.tum")).hasSizeBetween(10, 28);
        assertThat(new Results(out).summary().required("complete").asBoolean()).isFalse();
    }

    @LongTest
    @Test
    void aCameraHeightChoosesAPipelineThatGivesMetres() {
        assertThat(Invocation.here("run", drive, "--out", out, "--camera-height", Route.CAMERA_HEIGHT)
                        .exits(0)
                        .out())
                .contains("in metres");
    }
}
