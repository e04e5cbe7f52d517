package dev.loupe.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Batches on a standalone cluster with two workers, against the same on this machine. */
class SparkIT {
    private static final List<String> EQUAL_FILES =
            List.of("trajectory.tum", "trajectory.kitti", "points.ply", "map.loupe");

    @TempDir
    private static Path shared;

    private static Standalone cluster;
    private static Path video;

    @TempDir
    private Path out;

    @BeforeAll
    static void start() throws IOException, InterruptedException {
        video = Recordings.path("kitti04/video.mp4").toAbsolutePath();
        cluster = new Standalone(shared);
    }

    @AfterAll
    static void stop() {
        if (cluster != null) {
            cluster.close();
        }
    }

    private String finish(Process process, int status) throws InterruptedException {
        Standalone.await(() -> !process.isAlive());
        String said = Standalone.textOf(out.resolve("log"));
        assertThat(process.exitValue()).as(said).isEqualTo(status);
        return said;
    }

    private Process begin(List<Object> command) throws IOException {
        return cluster.start(command, out.resolve("log"));
    }

    private Process chunked(String name, String... more) throws IOException {
        // The calibration is a file of the user's, which has to be shipped.
        return begin(cluster.loupe(Stream.concat(
                        Stream.of(
                                "batch",
                                video,
                                "--camera",
                                video.resolveSibling("calib.txt"),
                                "--frames=:150",
                                "--chunk=4",
                                "--merge",
                                "--out",
                                out.resolve(name)),
                        Stream.of(more))
                .toArray()));
    }

    private static boolean isMapping(Process worker) {
        return worker.descendants()
                .anyMatch(process -> process.info().commandLine().orElse("").contains("dev.loupe.cli.Main"));
    }

    @Test
    void aKilledWorkerAndAKilledDriverChangeNoByte() throws IOException, InterruptedException {
        finish(chunked("here"), 0);

        Process first = chunked("there", "--master", cluster.master());
        Standalone.await(() -> cluster.workers().stream().anyMatch(SparkIT::isMapping));
        Standalone.kill(cluster.workers().stream()
                .filter(SparkIT::isMapping)
                .findFirst()
                .orElseThrow());
        cluster.addWorker();
        Standalone.await(() -> Standalone.textOf(out.resolve("log")).contains("task 2/4") || !first.isAlive());
        first.destroyForcibly();
        assertThat(finish(first, 137)).contains("Lost executor");
        Standalone.await(() -> cluster.workers().stream().noneMatch(SparkIT::isMapping));
        assertThat(out.resolve("there/trajectory.tum")).doesNotExist();

        assertThat(finish(chunked("there", "--master", cluster.master()), 0))
                .contains("already done", "verifying shared places: done", "150 of 150 frames in 1 map");
        for (String name : EQUAL_FILES) {
            assertThat(out.resolve("there").resolve(name))
                    .hasSameBinaryContentAs(out.resolve("here").resolve(name));
        }
    }

    @Test
    void aSubmittedBatchReadsAndWritesThroughHadoop() throws IOException, InterruptedException {
        Path disk = Files.createDirectories(out.resolve("disk/road"));
        Files.copy(video, disk.resolve("video.mp4"));
        Files.copy(video.resolveSibling("calib.txt"), disk.resolve("calib.txt"));
        String said = finish(
                begin(cluster.spark(
                        "SparkSubmit",
                        "--master",
                        cluster.master(),
                        "--conf",
                        "spark.hadoop.fs.viewfs.mounttable.fleet.link./data="
                                + disk.getParent().toUri(),
                        cluster.jar(),
                        "batch",
                        "viewfs://fleet/data/road/video.mp4",
                        "viewfs://fleet/data/road/absent.mp4",
                        "--frames=:60",
                        "--chunk=3",
                        "--merge",
                        "--out",
                        "viewfs://fleet/data/out")),
                1);
        assertThat(said).contains("2 of 3 tasks are done", "map 1 holds road/video.mp4");
        Path results = disk.resolveSibling("out");
        assertThat(Files.readAllLines(results.resolve("trajectory.tum"))).hasSize(60);
        assertThat(results.resolve("camera.json")).content().contains("707.09");
        assertThat(results.resolve("batch.csv"))
                .content()
                .contains("absent.mp4,:60,failed", "cannot read viewfs://fleet/data/road/absent.mp4");
    }

    @Test
    void compareTakesAMasterAndShipsAPipelineFile() throws IOException, InterruptedException {
        Files.writeString(shared.resolve("mine.json"), "{\"extends\": \"general\", \"refiner\": \"none\"}");
        assertThat(finish(
                        begin(cluster.loupe(
                                "compare",
                                video,
                                "--pipeline=mine.json",
                                "--frames=:20",
                                "--strict",
                                "--master",
                                cluster.master(),
                                "--out",
                                out)),
                        0))
                .contains("1 done");
    }

    @Test
    void aWrongMasterIsNamed() throws IOException, InterruptedException {
        assertThat(finish(begin(cluster.loupe("batch", video, "--master=sprak", "--out", out)), 1))
                .contains("loupe: the tasks cannot be run", "sprak");
    }
}
