package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.cli.eval.Figure;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.PartInfo;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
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
        // A library of its own, which the build must shade into the jar.
        Files.writeString(
                project.resolve("pom.xml"),
                Files.readString(project.resolve("pom.xml"))
                        .replace(
                                "<!-- Loupe provides",
                                "<dependency><groupId>org.apache.commons</groupId><artifactId>commons-csv</artifactId><version>1.14.1</version></dependency><!--"));
        assertThat(OutsideMaven.build(project, "package")).containsPattern("Tests run: [1-9]\\d*, Failures: 0");
        Path plugins = project.resolve("target");
        assertThat(plugins.resolve("original-my-corners.jar")).exists();
        try (JarFile jar = new JarFile(plugins.resolve("my-corners.jar").toFile())) {
            assertThat(jar.stream().map(JarEntry::getName))
                    .contains("org/apache/commons/csv/CSVFormat.class")
                    .noneMatch(entry -> entry.startsWith("dev/loupe") || entry.startsWith("org/opencv"));
        }
        assertThat(Invocation.of("plugins", "--plugins", plugins).exits(0).out())
                .doesNotContain("original-")
                .containsPattern("detector +my-corners");
        assertThat(Invocation.of("describe", "my-corners", "--plugins", plugins)
                        .exits(0)
                        .out())
                .contains("\"my-corners\"", "cell");
        assertThat(Invocation.of("schema", "--plugins", plugins).exits(0).out()).contains("\"const\" : \"my-corners\"");
        try (Loupe loupe = Loupe.open(List.of(Invocation.HOME.resolve("plugins"), plugins))) {
            Invocation.withPlugins(
                            loupe,
                            "run",
                            Recordings.path("kitti04/video.mp4"),
                            "--set",
                            "detector=my-corners",
                            "--out",
                            folder)
                    .exits(0);
        }
        new RealRun("kitti04", new Results(folder)).holds(0.99, Map.of(Figure.ATE_SIM3, 2.5));
    }

    /**
     * The projects are poured into one, since each build costs seconds. The install is reached by a path with a space.
     */
    @LongTest
    @Test
    void everyExtensionPointsTemplateBuildsPassesItsTestsAndLoads() throws IOException {
        assertThat(PartTemplate.SLOTS)
                .containsAll(Scenes.LOUPE.parts().stream().map(PartInfo::kind).toList());
        Path all = folder.resolve("all");
        for (String slot : PartTemplate.SLOTS) {
            Path project = folder.resolve(slot);
            Invocation.here("new-plugin", "my-" + slot, "--slot", slot, "--out", project)
                    .exits(0);
            try (Stream<Path> files = Files.walk(project)) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    Path target = all.resolve(project.relativize(file));
                    Files.createDirectories(target.getParent());
                    Files.write(
                            target,
                            Files.readAllBytes(file),
                            StandardOpenOption.CREATE,
                            file.getParent().endsWith("services")
                                    ? StandardOpenOption.APPEND
                                    : StandardOpenOption.TRUNCATE_EXISTING);
                }
            }
        }
        String log = OutsideMaven.build(
                all,
                "package",
                "-Dloupe.home=" + Files.createSymbolicLink(folder.resolve("my loupe"), Invocation.HOME));
        assertThat(log.lines().filter(line -> line.matches(".*Tests run: [1-9].*Skipped: 0.* in example.*")))
                .hasSameSizeAs(PartTemplate.SLOTS);
        try (Loupe loupe = Loupe.open(List.of(Invocation.HOME.resolve("plugins"), all.resolve("target")))) {
            assertThat(loupe.plugins()).allMatch(plugin -> plugin.problem().isEmpty());
            for (String slot : PartTemplate.SLOTS) {
                PartTemplate part = new PartTemplate(slot);
                assertThat(loupe.parts("my-" + slot)).map(PartInfo::kind).isEqualTo(part.places());
                assertThat(!part.isInPipelines()
                                || loupe.pipeline("my-" + slot, List.of())
                                        .toJson()
                                        .contains("\"type\" : \"my-" + slot))
                        .isTrue();
            }
        }
    }

    @Test
    void anUnknownSlotIsRefusedWithTheKnownOnes() {
        assertThat(Invocation.here("new-plugin", "ok", "--slot", "detecter", "--out", folder)
                        .exits(2)
                        .err())
                .contains("detecter", "featureExtractor", "exporter");
        assertThat(folder).isEmptyDirectory();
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
