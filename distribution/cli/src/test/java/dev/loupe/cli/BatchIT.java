package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.task.LocalStorage;
import dev.loupe.cli.task.Storage;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code loupe batch} on this machine. The module {@code spark} tests it on a cluster. */
class BatchIT {
    private static final List<Pose> ROUTE = Route.roundBlock(62, 0.7);
    private static final List<Image> PICTURES = Scenes.render(Town.of(1), ROUTE);

    @TempDir
    private Path folder;

    private Path film(String name, List<Image> pictures) throws IOException {
        return Files.write(Files.createDirectories(folder.resolve("videos")).resolve(name), Scenes.video(pictures));
    }

    private Invocation batch(Object... arguments) {
        return Invocation.of(Stream.concat(Stream.of("batch", "--out", folder.resolve("out")), Stream.of(arguments))
                .toArray());
    }

    private List<CSVRecord> table() throws IOException {
        try (CSVParser parser = CSVFormat.DEFAULT
                .builder()
                .setHeader()
                .get()
                .parse(Files.newBufferedReader(folder.resolve("out/batch.csv")))) {
            return parser.getRecords();
        }
    }

    private static List<String> files(Path folder) {
        return new LocalStorage()
                .list(folder.toString()).stream().map(Storage.Entry::name).toList();
    }

    @LongTest
    @Test
    void aBadRecordingIsARowAndOnlyWhatIsMissingRunsAgain() throws IOException {
        Path good = film("good.y4m", PICTURES.subList(0, 20));
        Path bad = Files.writeString(good.resolveSibling("b\u00e4d \"one\".mp4"), "no video");
        Object[] arguments = {good, bad, "--fov=85", "--fix-camera"};
        assertThat(batch(arguments).exits(1).out()).contains("1 of 2 tasks are done");
        assertThat(table()).map(row -> row.get("status")).containsExactly("done", "failed");
        assertThat(table().get(1).get("message")).contains(bad.toString());
        assertThat(folder.resolve("out").resolve(table().get(0).get("folder")).resolve("trajectory.tum"))
                .isNotEmptyFile();

        Files.copy(good, bad, StandardCopyOption.REPLACE_EXISTING);
        Files.writeString(good.resolveSibling("notes.txt"), "no run reads this");
        assertThat(batch(arguments).exits(0).err()).contains("good.y4m: already done", "one\".mp4: done");
        film("good.y4m", PICTURES.subList(0, 15));
        assertThat(batch(arguments).exits(0).err()).contains("good.y4m: done", "one\".mp4: already done");
        assertThat(table().get(0).get("frames")).isEqualTo("15");
    }

    @LongTest
    @Test
    void thePiecesOfAVideoShareItsCameraAndAreJoinedAgain() throws IOException {
        Path video = film("block.y4m", PICTURES);
        batch(video, "--chunk=4.5").exits(0);
        List<Results> runs = table().stream()
                .map(row -> new Results(folder.resolve("out").resolve(row.get("folder"))))
                .toList();
        assertThat(table()).map(row -> row.get("range")).containsExactly("0:59", "29:", "");
        assertThat(runs.get(1).lines("camera.json")).isEqualTo(runs.get(0).lines("camera.json"));
        assertThat(runs.get(2).trajectory().poses()).hasSameSizeAs(ROUTE);
        assertThat(Score.of(SimulatedSensors.ofRoute(ROUTE).truth(), runs.get(2).trajectory())
                        .get(Figure.ATE_SIM3))
                .isLessThan(0.3);

        assertThat(batch(video, "--chunk=4.5", "--merge").exits(0).err()).doesNotContain(": done");
        assertThat(folder.resolve("out/trajectory.tum"))
                .hasSameBinaryContentAs(runs.get(2).folder().resolve("trajectory.tum"));
        Invocation.here("run", video, "--frames=:20", "--fov=85", "--fix-camera", "--out", folder.resolve("run"))
                .exits(0);
        assertThat(files(folder.resolve("out"))).containsAll(files(folder.resolve("run")));
        assertThat(batch(video, "--chunk=4.5", "--merge").exits(0).out()).contains("merged already");
    }

    @LongTest
    @Test
    void oneWholeVideoGivesWhatRunDoes() throws IOException {
        Path video = film("short.y4m", PICTURES.subList(0, 20));
        batch(video, "--merge", "--chunk=60", "--fov=85", "--fix-camera", "--seed=3", "--set", "detector.threshold=9")
                .exits(0);
        Invocation.here(
                        "run",
                        video,
                        "--fov=85",
                        "--fix-camera",
                        "--seed=3",
                        "--set",
                        "detector.threshold=9",
                        "--out",
                        folder.resolve("run"))
                .exits(0);
        for (String name : List.of("trajectory.tum", "online.tum", "pipeline.json", "points.ply")) {
            assertThat(folder.resolve("out").resolve(name))
                    .hasSameBinaryContentAs(folder.resolve("run").resolve(name));
        }
    }

    @Test
    void whatWouldFailEveryTaskIsRefusedAtOnce() {
        Map.of(
                        List.of("--chunk=0"),
                        "positive number of seconds",
                        List.of("a.mp4"),
                        "is given twice",
                        List.of("hdfs:///videos/b.mp4"),
                        "only with --master",
                        List.of("--pipeline=limm"),
                        "limm",
                        List.of("--chunk=9", "--distance=0:5=2"),
                        "does not go with --chunk",
                        List.of("--merge", "--map=m.loupe"),
                        "cannot be merged")
                .forEach((more, cause) -> assertThat(Invocation.here(
                                        Stream.concat(Stream.of("batch", "a.mp4", "--out", folder), more.stream())
                                                .toArray())
                                .exits(2)
                                .err())
                        .contains(cause));
        assertThat(folder).isEmptyDirectory();
    }
}
