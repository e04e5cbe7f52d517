package dev.loupe.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.runtime.Loupe;
import dev.loupe.testkit.Recordings;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs each page's shell blocks as they stand, among short simulated files with the names that the manual uses. */
class DocumentedCommandsIT {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```sh\n(.*?)^```");

    /** The running build is the {@code mvn}. {@link ArchiveIT} unpacks the archive, and runs and scores the demo. */
    private static final Pattern RUN_ELSEWHERE = Pattern.compile("(?m)^(mvn|tar|\\./loupe demo) .*$");

    /** Finding the camera doubles the cost of a run, so the other pages have a calibration beside their footage. */
    private static final Set<String> UNCALIBRATED_PAGES =
            Set.of("README.md", "tutorial.md", "calibration.md", "maps.md");

    private static final List<Pose> ROUTE = Route.roundBlock(34, 1).subList(16, 34);

    @TempDir
    private Path folder;

    private static void furnish(Path work, String script, List<Image> pictures, boolean calibrated) throws IOException {
        Files.createDirectories(work);
        for (String name : List.of("walk.mp4", "second.mp4", "drive.mp4", "other-drive.mp4")) {
            Files.write(work.resolve(name), Scenes.video(pictures));
        }
        Scenes.save(pictures, work.resolve("more-frames"));
        Path sequence = Scenes.save(pictures, work.resolve("kitti/sequences/04/image_0"))
                .getParent();
        Calibration lens = Calibration.ofFieldOfView(Scenes.WIDTH, Scenes.HEIGHT, Scenes.FIELD_OF_VIEW);
        Files.writeString(
                sequence.resolve("calib.txt"),
                "P0: %1$s 0 %2$s 0 0 %1$s %3$s 0 0 0 1 0\n"
                        .formatted(lens.number("fx"), lens.number("cx"), lens.number("cy")));
        if (script.contains("--board")) {
            CalibrateIT.photos(work, "pinhole", 0.5);
        }
        if (calibrated) {
            new ObjectMapper().writeValue(work.resolve("camera.json").toFile(), lens.values());
        }
        Files.writeString(
                work.resolve("sphere2500.g2o"),
                "VERTEX_SE3:QUAT 0 0 0 0 0 0 0 1\nVERTEX_SE3:QUAT 1 2 0 0 0 0 0 1\nEDGE_SE3:QUAT 0 1 1 0 0 0 0 0 1 1 0 0 0 0 0 1 0 0 0 0 1 0 0 0 1 0 0 1 0 1\n");
        Files.createSymbolicLink(
                work.resolve("loupe"),
                (script.contains("add onnx") ? withOnnx(work) : Invocation.HOME).resolve("bin/loupe"));
        Files.createSymbolicLink(work.resolve("examples"), Invocation.HOME.resolve("examples"));
    }

    /** A copy of the install with the second archive unpacked over it, and the models. */
    private static Path withOnnx(Path work) throws IOException {
        Path home = Files.createDirectory(work.resolve("loupe-" + Loupe.version()));
        Invocation.of(new ProcessBuilder(
                                "sh",
                                "-ec",
                                "cp -R \"$0/bin\" \"$0/plugins\" . && ln -s \"$0/lib\" . && tar -xzf \"$1\"/../loupe-onnx-*.tar.gz -C ..",
                                Invocation.HOME.toString(),
                                Learned.plugins().toString())
                        .directory(home.toFile()))
                .exits(0);
        Files.createSymbolicLink(
                work.resolve("models"), Recordings.path("models").toAbsolutePath());
        return home;
    }

    private static String script(Path page) {
        try {
            String all = BLOCK.matcher(Files.readString(page))
                    .results()
                    .map(block -> block.group(1))
                    .collect(Collectors.joining());
            // The whole build is already inside this wrapper, where there is one.
            return RUN_ELSEWHERE.matcher(all).replaceAll("").replace("sudo plugins/optimizer-g2o/with-g2o ", "");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** {@link EmbeddingIT} and {@link BenchIT} run their own pages. {@code -Dloupe.pages=REGEX} picks pages. */
    @LongTest
    @TestFactory
    Stream<DynamicTest> everyCommandOfTheManualSucceeds() throws IOException {
        List<Image> pictures = Scenes.render(Town.of(1), ROUTE);
        Pattern chosen = Pattern.compile(System.getProperty("loupe.pages", ""));
        return Manual.pages().stream()
                .filter(page -> chosen.matcher(page.getFileName().toString()).find())
                .filter(page -> !page.endsWith("embedding.md")
                        && !page.endsWith("first-part.md")
                        && !script(page).isBlank())
                .map(page -> DynamicTest.dynamicTest(page.getFileName().toString(), () -> {
                    String script = script(page);
                    Assumptions.assumeTrue(
                            !script.contains("g2o")
                                    || Scenes.LOUPE.plugins().stream()
                                            .allMatch(plugin -> Scenes.LOUPE
                                                    .whyUnavailable(plugin)
                                                    .isEmpty()),
                            "g2o is not installed");
                    Path work = folder.resolve(page.getFileName().toString()).resolve("work");
                    furnish(
                            work,
                            script,
                            pictures,
                            !UNCALIBRATED_PAGES.contains(page.getFileName().toString()));
                    ProcessBuilder shell = new ProcessBuilder("sh", "-exc", script).directory(work.toFile());
                    shell.environment().put("SLURM_ARRAY_TASK_ID", "0");
                    Invocation.of(OutsideMaven.isolate(shell, folder)).exits(0);
                }));
    }
}
