package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.RunResult;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.Session;
import dev.loupe.testkit.sim.ListSource;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddingIT {
    private static final List<Image> PICTURES = Scenes.render(Town.of(1), Route.straight(12, 0.8));

    @TempDir
    private Path folder;

    private static Session start(Loupe loupe, String pipeline) {
        return loupe.start(
                loupe.pipeline(pipeline, List.of()), Scenes.CAMERA, RunSettings.defaults(), new RunListener() {});
    }

    private static List<Optional<Pose>> poses(RunResult result) {
        return result.frames().stream().map(FrameResult::worldFromCamera).toList();
    }

    @LongTest
    @Test
    void theManualsExampleCompilesAndRuns() throws IOException {
        Path source = Files.writeString(
                folder.resolve("Example.java"),
                Files.readString(Manual.page("embedding.md"))
                        .split("```java\n")[1]
                        .split("```")[0]);
        Path frames = Scenes.save(PICTURES, folder.resolve("frames"));
        Invocation run = Invocation.of(new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                Invocation.HOME + "/lib/*",
                source.toString(),
                Invocation.HOME.resolve("plugins").toString(),
                frames.toString()));
        assertThat(run.exits(0).out().lines())
                .hasSize(PICTURES.size())
                .endsWith(PICTURES.size() + " frames have a pose");
    }

    @LongTest
    @Test
    void theManualsOneDependencyEmbedsLoupeAndMapsAVideo() throws IOException {
        String page = Files.readString(Manual.page("embedding.md"));
        Path project = Files.createDirectories(folder.resolve("outside"));
        Files.writeString(
                project.resolve("pom.xml"),
                "<project><modelVersion>4.0.0</modelVersion><groupId>example</groupId><artifactId>outside</artifactId><version>1</version>"
                        + page.split("```xml\n")[1].split("```")[0].replace("/opt/loupe", Invocation.HOME.toString())
                        + "</project>");
        OutsideMaven.build(
                project,
                "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies",
                "-DoutputDirectory=lib");
        Path source = Files.writeString(
                project.resolve("Example.java"), page.split("```java\n")[1].split("```")[0]);
        Invocation run = Invocation.of(new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                project + "/lib/*",
                source.toString(),
                Invocation.HOME.resolve("plugins").toString(),
                Files.write(folder.resolve("walk.y4m"), DocumentedCommandsIT.video(PICTURES))
                        .toString()));
        assertThat(run.exits(0).out().lines()).endsWith(PICTURES.size() + " frames have a pose");
        // Whatever else the plugins find in the install's lib must come with that dependency too.
        List<String> commandLineOnly = List.of(
                "loupe-distribution",
                "loupe-testkit",
                "picocli",
                "uplot",
                "commons-csv",
                "commons-io",
                "commons-codec",
                "slf4j");
        assertThat(project.resolve("lib").toFile().list())
                .containsAll(Stream.of(Invocation.HOME.resolve("lib").toFile().list())
                        .filter(jar -> commandLineOnly.stream().noneMatch(jar::startsWith))
                        .toList());
    }

    @Test
    void twoRuntimesSideBySideGiveWhatEachGivesAloneAndLeaveNoThread() {
        Supplier<List<String>> threads = () -> Thread.getAllStackTraces().keySet().stream()
                .map(Thread::getName)
                .filter(name -> name.startsWith("loupe-"))
                .toList();
        List<Path> plugins = List.of(Invocation.HOME.resolve("plugins"));
        RunResult general;
        RunResult lim;
        try (Loupe first = Loupe.open(plugins);
                Loupe second = Loupe.open(plugins);
                Session one = start(first, "general");
                Session other = start(second, "lim");
                Session abandoned = start(first, "general")) {
            for (int i = 0; i < PICTURES.size(); i++) {
                one.push(PICTURES.get(i), i / ListSource.RATE);
                other.push(PICTURES.get(i), i / ListSource.RATE);
                abandoned.push(PICTURES.get(PICTURES.size() - 1 - i), i);
            }
            assertThat(threads.get().isEmpty()).isEqualTo(RunSettings.defaults().threads() == 1);
            general = one.finish().result();
            lim = other.finish().result();
        }
        // A pool counts as ended a moment before its last thread has.
        Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("loupe-"))
                .forEach(thread -> com.google.common.util.concurrent.Uninterruptibles.joinUninterruptibly(
                        thread, 2, TimeUnit.SECONDS));
        assertThat(threads.get()).isEmpty();
        assertThat(poses(general)).allMatch(Optional::isPresent).isEqualTo(poses(Scenes.run(PICTURES, "general")));
        assertThat(poses(lim)).isEqualTo(poses(Scenes.run(PICTURES, "lim", "detector.maxFeatures=2000")));
    }

    @Test
    void aWrongFrameIsRefusedAndTheSessionGoesOn() {
        try (Session session = start(Scenes.LOUPE, "general")) {
            session.push(PICTURES.get(0), 0);
            assertThatThrownBy(() -> session.push(Image.of(new byte[4], 2, 2), 1))
                    .hasMessageContaining("2x2");
            assertThatThrownBy(() -> session.push(new Frame(0, 1, PICTURES.get(1))))
                    .hasMessageContaining("index from 1");
            assertThat(session.push(PICTURES.get(1), 0.1)).isPresent();
            session.finish();
            assertThatThrownBy(() -> session.push(PICTURES.get(2), 1)).isInstanceOf(IllegalStateException.class);
        }
    }
}
