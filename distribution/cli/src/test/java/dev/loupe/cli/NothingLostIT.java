package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.sim.ListSource;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NothingLostIT {
    private static final List<Image> PICTURES = Scenes.render(Town.of(1), Route.straight(12, 0.8));

    @TempDir
    private Path out;

    @Test
    void aFullDiskLeavesTheEarlierResultsAndSavesTheNewOnesElsewhere() throws IOException {
        OutputFolder folder = OutputFolder.open(out);
        Scenes.LOUPE.export(Scenes.run(PICTURES.subList(0, 8), "general"), folder);
        List<String> files = List.of(out.toFile().list());
        Exporter filling = (result, target) -> {
            target.writeText("summary.json", text -> text.write("new"));
            if (target.path().equals(out)) {
                throw new IOException("No space left on device");
            }
        };
        assertThatThrownBy(() -> Scenes.LOUPE.export(Scenes.run(PICTURES, "general"), folder, filling))
                .hasMessageContaining("No space left")
                .satisfies(failure -> assertThat(
                                new Results(Path.of(failure.getMessage().replaceFirst(".* are in ", "")))
                                        .lines("trajectory.tum"))
                        .hasSize(PICTURES.size()));
        assertThat(out.toFile().list()).containsExactlyInAnyOrderElementsOf(files);
        assertThat(new Results(out).summary().required("frames").asInt()).isEqualTo(8);
    }

    @LongTest
    @Test
    void runningOutOfMemoryLeavesTheResultsSoFarUnderAnyNameAndLocale() throws IOException {
        Path drive = Scenes.save(PICTURES, out.resolve("drive"));
        // The shell makes the name, since this process may itself be in the C locale.
        ProcessBuilder command = new ProcessBuilder(
                "sh",
                "-c",
                "name=$(printf 'K\\303\\266ln 1'); mv drive \"$name\"; \"$0\" run \"$name\" \"$@\"; s=$?; mv \"$name\" drive; exit $s",
                Invocation.HOME.resolve("bin/loupe").toString(),
                "--out",
                out.toString(),
                "--fov",
                "85",
                "--set",
                "scaleCorrector=hoarding",
                "--plugins",
                OutsidePlugin.writeJar(OutsidePlugin.class, Files.createDirectory(out.resolve("plugins")))
                        .toString());
        command.directory(drive.getParent().toFile())
                .environment()
                .putAll(Map.of("LC_ALL", "C", "LOUPE_JAVA_OPTS", "-Xmx256m"));
        assertThat(Invocation.of(command).exits(1).err()).contains("out of memory", "-Xmx", "results so far");
        assertThat(new Results(out).lines("trajectory.tum")).hasSizeBetween(5, PICTURES.size() - 1);
    }

    @Test
    void realtimeDropsWhatWasOvertakenAndRecordsIt() {
        CountDownLatch busy = new CountDownLatch(1);
        CountDownLatch allRead = new CountDownLatch(1);
        FrameSource source = new ListSource(Scenes.WIDTH, Scenes.HEIGHT, 6, index -> {
            if (index == 1) {
                com.google.common.util.concurrent.Uninterruptibles.awaitUninterruptibly(busy);
            } else if (index == 5) {
                allRead.countDown();
            }
            return PICTURES.get(index);
        });
        RunListener slow = new RunListener() {
            @Override
            public void frameDone(Progress progress) {
                busy.countDown();
                com.google.common.util.concurrent.Uninterruptibles.awaitUninterruptibly(allRead);
            }
        };
        RunResult result = Scenes.LOUPE
                .run(
                        Scenes.LOUPE.pipeline("general", List.of()),
                        new Footage(source, Scenes.CAMERA),
                        RunSettings.defaults().withRealtime(true),
                        slow)
                .result();
        assertThat(result.frames()).map(FrameResult::index).containsExactly(0, 1, 2, 3, 4, 5);
        assertThat(result.frames().subList(1, 4)).allMatch(frame -> frame.status() == FrameStatus.DROPPED);
        assertThat(List.of(result.frames().get(0), result.frames().get(5)))
                .noneMatch(frame -> frame.status() == FrameStatus.DROPPED);
        assertThat(result.warnings()).anyMatch(warning -> warning.contains("dropped"));
    }
}
