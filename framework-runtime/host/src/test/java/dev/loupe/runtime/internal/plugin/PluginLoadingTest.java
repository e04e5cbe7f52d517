package dev.loupe.runtime.internal.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.feature.Detector;
import dev.loupe.api.plugin.LoupePlugin;
import dev.loupe.api.plugin.Part;
import dev.loupe.runtime.internal.config.PipelineReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PluginLoadingTest {
    private static final String VERSION = "1.2.3";

    @TempDir
    private Path folder;

    @BeforeEach
    void installGoodPlugin() throws IOException {
        new PluginJar("good")
                .withFakeParts()
                .text("pipelines/base.json", PluginJar.BASE)
                .write(folder.resolve("good.jar"));
    }

    private static InstalledPlugins open(Path... places) {
        return new InstalledPlugins(List.of(places), List.of(), VERSION);
    }

    private static PluginJar bundle(String id) {
        return new PluginJar(id).text("pipelines/" + id + ".json", "{\"extends\": \"base\"}");
    }

    private void assertOnlyThisFails(String jar, String reason) {
        try (InstalledPlugins installed = open(folder)) {
            Catalog catalog = installed.catalog();
            assertThat(catalog.plugins())
                    .filteredOn(plugin -> plugin.jar().endsWith(jar))
                    .singleElement()
                    .satisfies(
                            plugin -> assertThat(plugin.problem().orElseThrow()).contains(reason));
            assertThat(catalog.pipelines().keySet()).containsExactly("base");
            assertThat(PipelineReader.read(catalog, "base", List.of()).toJson()).contains("corners");
            assertThatThrownBy(() -> PipelineReader.read(catalog, "bad", List.of()))
                    .hasMessageContainingAll(jar, reason);
        }
    }

    @Test
    void aBundleLoadsAfterThePluginThatItNeeds() throws IOException {
        bundle("early")
                .attribute("Plugin-Dependencies", "good, absent?")
                .attribute("Plugin-Requires", VERSION)
                .write(folder.resolve("a.jar"));
        try (InstalledPlugins installed = open(folder, folder)) {
            Catalog catalog = installed.catalog();
            assertThat(catalog.plugins())
                    .hasSize(2)
                    .allMatch(plugin -> plugin.problem().isEmpty());
            assertThat(PipelineReader.read(catalog, "early", List.of()).slots()).containsKey(ExtensionPoint.DETECTOR);
        }
    }

    @Test
    void aCopyOfTheApiInsideAPluginIsIgnored() throws IOException {
        new PluginJar("good")
                .withFakeParts()
                .classes(LoupePlugin.class, Part.class, Detector.class)
                .write(folder.resolve("good.jar"));
        try (InstalledPlugins installed = open(folder)) {
            Catalog catalog = installed.catalog();
            assertThat(catalog.parts()).map(PartType::name).contains("corners");
        }
    }

    /** The host has a third version: the class has the name of one in a library of its own. */
    @Test
    void twoPluginsBringDifferentVersionsOfOneLibrary(@TempDir Path scratch) throws IOException {
        String library = "org.apache.commons.text.WordUtils";
        for (String version : List.of("one", "two")) {
            new PluginJar(version)
                    .compiled(
                            scratch,
                            Map.of(
                                    library,
                                    "package org.apache.commons.text; public class WordUtils { public static String "
                                            + version + "() { return \"version " + version + "\"; } }",
                                    "x.Entry",
                                    "package x; import java.util.*; public class Entry implements "
                                            + LoupePlugin.class.getName()
                                            + " { public List<Class<?>> parts() { return List.of(); }"
                                            + " public Optional<String> whyUnavailable() { return Optional.of("
                                            + library + "." + version + "()); } }"))
                    .entryPoint("x.Entry")
                    .write(folder.resolve(version + ".jar"));
        }
        try (InstalledPlugins installed = open(folder)) {
            Catalog catalog = installed.catalog();
            assertThat(catalog.plugins().stream().flatMap(plugin -> catalog.whyUnavailable(plugin.id()).stream()))
                    .containsExactly("version one", "version two");
        }
    }

    @Test
    void aFileThatIsNoJar() throws IOException {
        Files.writeString(folder.resolve("bad.jar"), "junk");
        assertOnlyThisFails("bad.jar", "not a readable jar");
    }

    @ParameterizedTest
    @CsvSource({
        "Plugin-Requires, 99.0.0, needs Loupe 99.0.0",
        "Plugin-Dependencies, absent, which is not installed",
        "Plugin-Dependencies, good@>=2.0.0, not 1.0.0",
        "Plugin-Dependencies, bad, which did not load",
        "Plugin-Id, good, its id is taken",
        "Plugin-Id, '', needs Plugin-Id"
    })
    void aManifestThatCannotBeMet(String attribute, String value, String reason) throws IOException {
        bundle("bad").attribute(attribute, value).write(folder.resolve("later.jar"));
        assertOnlyThisFails("later.jar", reason);
    }

    @Test
    void aClassThatIsMissingOrCorrupt() throws IOException {
        bundle("bad").entryPoint("x.Gone").write(folder.resolve("bad.jar"));
        assertOnlyThisFails("bad.jar", "x.Gone");
        bundle("bad").entryPoint("x.Gone").text("x/Gone.class", "not a class").write(folder.resolve("bad.jar"));
        assertOnlyThisFails("bad.jar", "ClassFormatError");
    }

    @Test
    void anOldJarKeepsThePartsThatWereSplitFromIt() throws IOException {
        bundle("split").withFakeParts().attribute("Plugin-Split-From", "good").write(folder.resolve("a.jar"));
        try (InstalledPlugins installed = open(folder)) {
            Catalog catalog = installed.catalog();
            assertThat(catalog.plugins())
                    .hasSize(2)
                    .allMatch(plugin -> plugin.problem().isEmpty());
            assertThat(catalog.parts()).map(PartType::plugin).containsOnly("good");
        }
        Files.delete(folder.resolve("good.jar"));
        try (InstalledPlugins installed = open(folder)) {
            Catalog catalog = installed.catalog();
            assertThat(catalog.parts()).map(PartType::plugin).containsOnly("split");
        }
    }

    @Test
    void aTypeNameThatIsTaken() throws IOException {
        bundle("bad").withFakeParts().write(folder.resolve("later.jar"));
        assertOnlyThisFails("later.jar", "detector 'corners' has the name of one in plugin 'good'");
    }
}
