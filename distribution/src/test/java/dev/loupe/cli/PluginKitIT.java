package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.cli.eval.Figure;
import dev.loupe.runtime.Loupe;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PluginKitIT {
    @TempDir
    private Path folder;

    @LongTest
    @Test
    void aNewPluginBuildsOutsideTheCheckoutAppearsEverywhereAndTracksKitti04() throws IOException {
        Path project = folder.resolve("my plugin");
        Invocation.here("new-plugin", "my-corners", "--out", project).exits(0);
        Invocation build =
                Invocation.of(new ProcessBuilder("mvn", "-B", "-ntp", "package").directory(project.toFile()));
        assertThat(build.status()).as(build.out()).isZero();
        assertThat(build.out()).containsPattern("Tests run: [1-9]\\d*, Failures: 0");
        Path plugins = project.resolve("target");
        assertThat(Invocation.of("plugins", "--plugins", plugins).exits(0).out())
                .containsPattern("detector +my-corners");
        assertThat(Invocation.of("describe", "my-corners", "--plugins", plugins)
                        .exits(0)
                        .out())
                .contains("\"my-corners\"", "cell");
        assertThat(Invocation.of("schema", "--plugins", plugins).exits(0).out()).contains("\"const\" : \"my-corners\"");
        Invocation.of(
                        "run",
                        Recordings.path("kitti04/video.mp4"),
                        "--plugins",
                        plugins,
                        "--set",
                        "detector=my-corners",
                        "--out",
                        folder)
                .exits(0);
        new RealRun("kitti04", new Results(folder)).holds(0.99, Map.of(Figure.ATE_SIM3, 2.5));
    }

    @Test
    void aTakenNameAndAFolderInUseAreRefused() throws IOException {
        assertThat(Invocation.here("new-plugin", "fast", "--out", folder)
                        .exits(2)
                        .err())
                .contains("is taken");
        assertThat(Invocation.here("new-plugin", "../x", "--out", folder)
                        .exits(2)
                        .err())
                .contains("cannot be a plugin's name");
        Path mine = Files.writeString(folder.resolve("pom.xml"), "mine");
        assertThat(Invocation.here("new-plugin", "ok", "--out", folder).exits(2).err())
                .contains("not empty");
        assertThat(mine).hasContent("mine");
    }

    @ParameterizedTest
    @CsvSource({"lim, lim", "song, song", "rittums, rittums", "tardif, tardif", "flow, drive general"})
    void deletingABundlesJarRemovesOnlyItsPipelines(String bundle, String itsPipelines) throws IOException {
        try (Stream<Path> jars = Files.list(Invocation.HOME.resolve("plugins"));
                Loupe rest = Loupe.open(jars.filter(jar -> !jar.endsWith("loupe-" + bundle + ".jar"))
                        .toList())) {
            List<String> expected = new ArrayList<>(Scenes.LOUPE.pipelines());
            expected.removeAll(List.of(itsPipelines.split(" ")));
            assertThat(rest.plugins()).allMatch(plugin -> plugin.problem().isEmpty());
            assertThat(rest.pipelines())
                    .isEqualTo(expected)
                    .allMatch(name -> rest.pipeline(name, List.of()).uses("tracker"));
        }
    }
}
