package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.loupe.api.math.Pose;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareIT {
    @TempDir
    private Path folder;

    private ProcessBuilder compare(Object... more) {
        ProcessBuilder command = Invocation.command(Stream.concat(
                        Stream.of(
                                "compare",
                                "=1+1",
                                "--fov",
                                85,
                                "--pipeline",
                                "general",
                                "--set",
                                "tracker.tracks=200,5",
                                "--seeds",
                                2,
                                "--out",
                                "out"),
                        Stream.of(more))
                .toArray());

        return command.directory(folder.toFile());
    }

    private List<Map<String, String>> table() throws IOException {
        return new Results(folder.resolve("out")).table("compare.csv");
    }

    @LongTest
    @Test
    void shardsAndAnInterruptedCallAddUpToOneTableInWhichAFailureIsARow() throws IOException {
        Scenes.save(Scenes.render(Town.of(1), Route.straight(6, 0.8)), folder.resolve("=1+1"));
        assertThat(Invocation.of(compare("--shard", "1/2")).exits(0).err())
                .contains("run 1/4", "run 3/4")
                .doesNotContain("run 2/4");

        Process interrupted = compare().start();
        assertThat(interrupted.errorReader().readLine()).endsWith("already done");
        interrupted.toHandle().destroy();
        assertThat(interrupted.onExit().join().exitValue()).isEqualTo(143);
        assertThat(table()).map(row -> row.get("status")).containsExactly("done", "missing", "failed", "missing");

        assertThat(Invocation.of(compare("--shard", "0/2")).exits(0).err())
                .contains("run 2/4", "run 4/4")
                .doesNotContain("run 1/4");
        assertThat(Invocation.of(compare("--merge")).exits(0).out()).contains("2 done, 2 failed");
        assertThat(table()).allMatch(row -> row.get("input").equals("'=1+1"));
        assertThat(table())
                .map(row -> row.get("set") + " " + row.get("seed") + " " + row.get("tracked"))
                .containsExactly(
                        "tracker.tracks=200 0 8",
                        "tracker.tracks=200 1 8",
                        "tracker.tracks=5 0 ",
                        "tracker.tracks=5 1 ");
        assertThat(table().get(3).get("message")).contains("must be a whole number from 50");
    }

    private static final String CRASHING = """
        import dev.loupe.api.feature.*;
        import dev.loupe.api.input.Image;
        import dev.loupe.api.plugin.*;

        @Part(name = "mine", doc = "")
        record Mine(Options options) implements Detector {
            record Options(@Option(value = "fast", doc = "") Detector inner, @Option(value = "false", doc = "") boolean crash) {}

            public Keypoints detect(Image image, java.util.Optional<Image> mask) {
                if (options.crash()) {
                    Runtime.getRuntime().halt(0);
                }
                return options.inner().detect(image, mask);
            }
        }
        """;

    @LongTest
    @Test
    void warmRunsGiveAnAnswerACrashIsARowAndARebuiltPluginIsRunAgain() throws IOException {
        List<Pose> route = Route.roundBlock(36, 0.8).subList(0, 10);
        Path drive = Scenes.dataset(Scenes.render(Town.of(1), route), route, folder.resolve("drive"));
        Path truth = Files.move(drive.resolve("groundtruth.tum"), folder.resolve("true.tum"));
        Path source = Files.writeString(folder.resolve("Mine.java"), CRASHING);
        Path mine =
                Files.writeString(folder.resolve("mine.json"), "{\"extends\": \"general\", \"detector\": \"mine\"}");
        List<Object> command = List.of(
                "compare",
                drive,
                "--truth",
                truth,
                "--plugins",
                source,
                "--pipeline",
                "general",
                "--pipeline",
                mine,
                "--set",
                "detector.crash=false,true",
                "--out",
                folder.resolve("out"));
        Invocation.of(command.toArray()).exits(0);

        Results results = new Results(folder.resolve("out"));
        List<Map<String, String>> summary = results.table("compare-summary.csv");
        assertThat(summary)
                .map(
                        row -> row.get("set"),
                        row -> row.get("done"),
                        row -> row.get("best"),
                        row -> row.get("difference"))
                .containsExactly(
                        tuple("", "1", "1", ""),
                        tuple("detector.crash=false", "1", "1", "0.0"),
                        tuple("detector.crash=true", "0", "0", ""));
        assertThat(Double.valueOf(summary.get(0).get("ate_sim3"))).isLessThan(0.05);
        List<Path> runs = results.table("compare.csv").stream()
                .map(row -> results.folder().resolve(row.get("folder")))
                .toList();
        assertThat(runs.get(1).resolve("result.json")).content().contains("\"warm\": true");
        assertThat(runs.get(1).resolve("trajectory.tum"))
                .hasSameBinaryContentAs(runs.get(0).resolve("trajectory.tum"));

        Object[] merging = Stream.concat(command.stream(), Stream.of("--merge")).toArray();
        assertThat(Invocation.of(merging).exits(0).out()).contains("2 done, 1 failed");
        Files.writeString(source, CRASHING + "// rebuilt");
        assertThat(Invocation.of(merging).exits(0).out()).contains("3 missing");
    }

    @LongTest
    @Test
    void tuneMendsABadOptionValidatesOnOtherFootageAndResumes() throws IOException {
        List<Pose> route = Route.roundBlock(36, 0.8).subList(0, 10);
        List<Object> command = new ArrayList<>(List.of(
                "tune",
                "--set",
                "detector.threshold=250",
                "--vary",
                "detector.threshold=5:254",
                "--runs",
                4,
                "--seeds",
                2,
                "--out",
                folder.resolve("out")));
        for (int town : new int[] {1, 2}) {
            command.add(Scenes.dataset(Scenes.render(Town.of(town), route), route, folder.resolve("town" + town)));
        }
        assertThat(Invocation.here(command.toArray()).exits(0).out())
                .contains("footage that was not searched", "exceeds the noise");

        Results results = new Results(folder.resolve("out"));
        assertThat(Scenes.LOUPE
                        .pipeline(folder.resolve("out/best.json").toString(), List.of())
                        .number("detector.threshold")
                        .orElseThrow()
                        .value())
                .isLessThan(100);
        assertThat(results.table("tune.csv"))
                .hasSize(4)
                .allMatch(row -> row.get("input").endsWith("town1"));
        assertThat(results.table("compare.csv"))
                .hasSize(4)
                .allMatch(row ->
                        row.get("input").endsWith("town2") && row.get("seed").startsWith("100"));
        assertThat(Invocation.here(command.toArray()).exits(0).err().lines())
                .isNotEmpty()
                .filteredOn(line -> line.startsWith("run "))
                .allMatch(line -> line.endsWith("already done"));
        command.set(4, "detector.threshold=0:9");
        assertThat(Invocation.here(command.toArray()).exits(2).err()).contains("takes only 1 to 254");
    }
}
