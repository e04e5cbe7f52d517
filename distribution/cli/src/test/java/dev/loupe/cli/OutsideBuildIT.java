package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.PluginInfo;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.sim.ListSource;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An outsider can write what Loupe ships. */
class OutsideBuildIT {
    @TempDir
    private Path folder;

    @LongTest
    @Test
    void theFlowPluginBuildsAgainstTheSdkAloneAndTracksAsTheShippedJarDoes() throws IOException {
        Path project = folder.resolve("project");
        Invocation.here("new-plugin", "outside-flow", "--out", project).exits(0);
        Files.move(project.resolve("src"), folder.resolve("template"));
        Files.createDirectory(project.resolve("src"));
        Path sources = Path.of("../../plugins/flow/src/main");
        try (Stream<Path> files = Files.walk(sources)) {
            for (Path file : files.toList()) {
                Files.copy(file, project.resolve("src/main").resolve(sources.relativize(file)));
            }
        }
        OutsideMaven.build(project, "package");

        List<Path> jars = new ArrayList<>(List.of(project.resolve("target/outside-flow.jar")));
        try (Stream<Path> shipped = Files.list(Invocation.HOME.resolve("plugins"))) {
            shipped.filter(jar -> !jar.endsWith("loupe-flow.jar")).forEach(jars::add);
        }
        List<Image> pictures = Scenes.render(Town.of(1), Route.straight(12, 0.8));
        try (Loupe loupe = Loupe.open(jars)) {
            assertThat(loupe.plugins())
                    .allMatch(plugin -> plugin.problem().isEmpty())
                    .map(PluginInfo::id)
                    .contains("outside-flow")
                    .doesNotContain("flow");
            assertThat(poses(loupe, pictures)).hasSameSizeAs(pictures).isEqualTo(poses(Scenes.LOUPE, pictures));
        }
    }

    private static List<Pose> poses(Loupe loupe, List<Image> pictures) {
        Footage footage =
                new Footage(new ListSource(Scenes.WIDTH, Scenes.HEIGHT, pictures.size(), pictures::get), Scenes.CAMERA);
        return loupe
                .run(loupe.pipeline("general", List.of()), footage, RunSettings.defaults(), new RunListener() {})
                .result()
                .frames()
                .stream()
                .flatMap(frame -> frame.worldFromCamera().stream())
                .toList();
    }
}
