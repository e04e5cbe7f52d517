package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.reflect.Reflection;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.telemetry.KnownDistance;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.runtime.ExportSettings;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Planner;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunPlan;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.SavedMap;
import dev.loupe.runtime.Session;
import dev.loupe.runtime.TelemetrySettings;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddingIT {
    static final List<Image> PICTURES = Scenes.render(Town.of(1), Route.straight(12, 0.8));

    @TempDir
    private Path folder;

    static Session start(Loupe loupe, String pipeline) {
        return loupe.start(
                loupe.pipeline(pipeline, List.of()), Scenes.CAMERA, RunSettings.defaults(), new RunListener() {});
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
                Files.write(folder.resolve("walk.y4m"), Scenes.video(PICTURES)).toString()));
        assertThat(run.exits(0).out().lines()).endsWith(PICTURES.size() + " frames have a pose");
        // Whatever else the plugins find in the install's lib must come with that dependency too.
        List<String> commandLineOnly = List.of(
                "loupe-distribution",
                "loupe-eval",
                "loupe-report",
                "loupe-batch",
                "loupe-bench",
                "commons-statistics",
                "commons-numbers",
                "commons-rng",
                "maven-",
                "plexus-",
                "http",
                "jcl-over",
                "javax.inject",
                "gson",
                "asm",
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
    void aWrapperOfAResultIsExportedLikeTheResult() throws IOException {
        RunResult result = Scenes.run(PICTURES, "general");
        RunResult wrapper = Reflection.newProxy(
                RunResult.class,
                (proxy, method, arguments) ->
                        method.getName().equals("warnings") ? List.of("mine") : method.invoke(result, arguments));
        Scenes.LOUPE.export(wrapper, OutputFolder.open(folder));
        assertThat(folder.resolve("summary.json")).content().contains("\"mine\"");
        RunResult saved = Scenes.LOUPE.resultOf(Scenes.LOUPE.readMap(folder.resolve("map.loupe")), "metric");
        assertThat(saved.map().keyframeCount()).isEqualTo(result.map().keyframeCount());
        Scenes.LOUPE.export(
                wrapper,
                "colmap",
                folder.resolve("model"),
                ExportSettings.defaults().withImages(2),
                line -> {});
        assertThat(folder.resolve("model/images").toFile().list()).hasSize(2);
    }

    @Test
    void aWrapperOfTheResultSoFarIsSavedToo() {
        RunListener saving = new RunListener() {
            @Override
            public void frameDone(Progress progress) {
                RunResult soFar = progress.soFar();
                Scenes.LOUPE.export(
                        Reflection.newProxy(
                                RunResult.class, (proxy, method, arguments) -> method.invoke(soFar, arguments)),
                        OutputFolder.open(folder));
            }
        };
        try (Session session = Scenes.LOUPE.start(
                Scenes.LOUPE.pipeline("general", List.of()), Scenes.CAMERA, RunSettings.defaults(), saving)) {
            session.push(PICTURES.get(0), 0);
        }
        assertThat(folder.resolve("map.loupe")).isNotEmptyFile();
    }

    /** The pipeline lacks all that these three jobs add. */
    @Test
    void aPlannerGivesAProgramWhatTheCommandsGet() throws IOException {
        Loupe loupe = Scenes.LOUPE;
        String frames = Scenes.save(PICTURES, folder.resolve("frames")).toString();
        Path speed = Files.writeString(folder.resolve("speed.csv"), "time,speed\n0,8\n0.5,8\n1,8\n1.5,8\n");
        String bare = Files.writeString(
                        folder.resolve("bare.json"),
                        "{\"extends\": \"general\", \"cameraEstimator\": \"none\", \"refiner\": \"none\"}")
                .toString();
        Path run = folder.resolve("run");
        Invocation.here("run", frames, "--pipeline", bare, "--speed", speed, "--distance", "0:10=8", "--out", run)
                .exits(0);
        try (Footage footage = loupe.openFootage(frames, FootageSettings.defaults(), line -> {})) {
            RunSettings settings = RunSettings.defaults()
                    .withDistances(List.of(new KnownDistance(0, 10, 8)))
                    .withTelemetry(loupe.readTelemetry(
                            frames,
                            FootageSettings.defaults(),
                            TelemetrySettings.defaults().withSpeed(speed),
                            line -> {}));
            RunPlan plan =
                    loupe.planner().withPipeline(bare).withSensor(Sensor.SPEED).forRun(footage, settings, line -> {});
            assertThat(plan.pipeline().toJson()).contains("self-calibration", "\"distance\"", "\"speed\"");
            assertSameFiles(run, loupe.run(plan.pipeline(), footage, plan.settings(), new RunListener() {}));
        }
        Path file = run.resolve("map.loupe");
        SavedMap map = loupe.readMap(file);
        Planner planner = loupe.planner();
        Invocation.here("refine", file, "--out", folder.resolve("refined")).exits(0);
        assertSameFiles(
                folder.resolve("refined"),
                loupe.refine(planner.forRefining(map), map, RunSettings.defaults(), new RunListener() {}));
        Invocation.here("merge", file, "--out", folder.resolve("merged")).exits(0);
        assertSameFiles(
                folder.resolve("merged"),
                loupe.merge(
                        planner.forMerging(map),
                        List.of(map),
                        RunSettings.defaults(),
                        new RunListener() {},
                        Optional.empty()));
    }

    private void assertSameFiles(Path ofCommand, RunOutcome ofProgram) {
        Path own = folder.resolve("own");
        Scenes.LOUPE.export(ofProgram.result(), OutputFolder.open(own));
        for (String name : List.of("pipeline.json", "trajectory.tum")) {
            assertThat(own.resolve(name)).isNotEmptyFile().hasSameBinaryContentAs(ofCommand.resolve(name));
        }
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
