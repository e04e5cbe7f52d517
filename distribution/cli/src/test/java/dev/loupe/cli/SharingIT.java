package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.api.plugin.LoupePlugin;
import dev.loupe.api.plugin.Part;
import dev.loupe.cli.share.UserPlugins;
import dev.loupe.runtime.Loupe;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SharingIT {
    @TempDir
    private Path folder;

    private UserPlugins user;

    /** Its part needs a class that only a library has. */
    public static final class Needy implements LoupePlugin {
        @Override
        public List<Class<?>> parts() {
            return List.of(Blind.class);
        }

        @Override
        public Optional<String> whyUnavailable() {
            return getClass().getResource("/library.txt") == null ? Optional.of("no library") : Optional.empty();
        }

        @Part(name = "blind", doc = "")
        static final class Blind implements Detector {
            @Override
            public Keypoints detect(Image image, Optional<Image> mask) {
                return Keypoints.builder().build();
            }
        }
    }

    @BeforeEach
    void open() {
        user = new UserPlugins(folder.resolve("home/plugins"), Invocation.HOME.resolve("plugins"));
    }

    private Path jar(String name, Map<String, String> manifest, Map<String, String> files) throws IOException {
        Manifest main = new Manifest();
        main.getMainAttributes().putValue("Manifest-Version", "1.0");
        manifest.forEach(main.getMainAttributes()::putValue);
        Path jar = folder.resolve(name);
        Files.createDirectories(jar.getParent());
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), main)) {
            for (Map.Entry<String, String> file : files.entrySet()) {
                out.putNextEntry(new JarEntry(file.getKey()));
                out.write(file.getValue().getBytes(StandardCharsets.UTF_8));
            }
        }
        return jar;
    }

    private Path pipelinePlugin(String id, String version, String pipeline) throws IOException {
        return jar(
                id + version + ".jar",
                Map.of("Plugin-Id", id, "Plugin-Version", version),
                Map.of("pipelines/" + id + ".json", pipeline));
    }

    private void pom(String artifact, String dependencies) throws IOException {
        Files.writeString(
                folder.resolve("repository/example/" + artifact + "/1.0/" + artifact + "-1.0.pom"),
                "<project><modelVersion>4.0.0</modelVersion><groupId>example</groupId><artifactId>" + artifact
                        + "</artifactId><version>1.0</version><dependencies>" + dependencies
                        + "</dependencies></project>");
    }

    private static String dependency(String group, String artifact, String scope) {
        return "<dependency><groupId>" + group + "</groupId><artifactId>" + artifact
                + "</artifactId><version>1.0</version><scope>" + scope + "</scope></dependency>";
    }

    private Invocation loupe(Object... arguments) {
        ProcessBuilder command = Invocation.command(arguments);
        command.environment()
                .putAll(Map.of("LOUPE_USER_HOME", folder.resolve("home").toString(), "HOME", folder.toString()));
        return Invocation.of(command);
    }

    @LongTest
    @Test
    void aPluginComesFromARepositoryInAFolderWithItsLibraryAndGoesAgain() throws IOException {
        Path own = Files.createDirectories(folder.resolve("repository/example/needy/1.0"));
        Files.move(OutsidePlugin.writeJar(Needy.class, own).resolve("outside.jar"), own.resolve("needy-1.0.jar"));
        pom(
                "needy",
                dependency("example", "library", "compile")
                        + dependency("dev.loupe", "loupe-api", "compile")
                        + dependency("example", "absent", "test"));
        jar("repository/example/library/1.0/library-1.0.jar", Map.of(), Map.of("library.txt", ""));
        pom("library", "");
        String repository = "--repository=" + folder.resolve("repository");

        assertThat(loupe("plugins", "install", "example:needy:2.0", repository, "--offline")
                        .exits(2)
                        .err())
                .contains("cannot fetch example:needy:2.0");
        assertThat(loupe("plugins", "install", "example:needy:1.0", repository, "--offline")
                        .exits(0)
                        .out())
                .startsWith("installed outside 1.0.0");
        assertThat(loupe("plugins").exits(0).out())
                .containsPattern("detector +blind")
                .doesNotContain("no library");
        loupe("plugins", "remove", "outside").exits(0);
        assertThat(user.folder()).isEmptyDirectory();
    }

    @Test
    void aPluginThatWouldNotWorkIsNotInstalledAndTheOldOneStays() throws IOException {
        user.install(pipelinePlugin("mine", "1.0.0", "{\"extends\": \"general\"}"), List.of());
        byte[] installed = Files.readAllBytes(user.folder().resolve("mine.jar"));
        Map.of(
                        pipelinePlugin("mine", "2.0.0", "{\"extends\": \"genral\"}"),
                                "the pipeline 'mine' would not work",
                        jar(
                                        "future.jar",
                                        Map.of(
                                                "Plugin-Id",
                                                "mine",
                                                "Plugin-Version",
                                                "3.0.0",
                                                "Plugin-Requires",
                                                "99.0.0"),
                                        Map.of()),
                                "it needs Loupe 99.0.0",
                        pipelinePlugin("flow", "1.0.0", "{}"), "its id is taken",
                        jar("climbing.jar", Map.of("Plugin-Id", "../mine"), Map.of()), "cannot be a file's name",
                        jar("plain.jar", Map.of(), Map.of()), "no Plugin-Id",
                        Files.writeString(folder.resolve("text.jar"), "text"), "no readable jar")
                .forEach((jar, why) -> assertThatThrownBy(() -> user.install(jar, List.of()))
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining(why));
        assertThat(user.folder().toFile().list()).containsExactly("mine.jar");
        assertThat(user.folder().resolve("mine.jar")).hasBinaryContent(installed);
    }

    @Test
    void aPluginThatAnotherNeedsIsNotRemovedAndAPipelineSaysWhichIsMissing() throws IOException {
        user.install(pipelinePlugin("base", "1.2.0", "{\"extends\": \"general\"}"), List.of());
        user.install(
                pipelinePlugin("mine", "1.0.0", "{\"extends\": \"general\", \"plugins\": [\"base@1.1.0\"]}"),
                List.of());
        assertThatThrownBy(() -> user.remove("base"))
                .hasMessageContaining("needs the plugin 'base', which is not installed");
        assertThatThrownBy(() -> user.install(pipelinePlugin("base", "1.0.0", "{\"extends\": \"lim\"}"), List.of()))
                .hasMessageContaining("1.1.0 or later, and 1.0.0 is installed");
        assertThatThrownBy(() -> user.remove("flow")).hasMessageContaining("which has base, mine");

        Path file = Files.writeString(
                folder.resolve("mine.json"),
                "{\"extends\": \"general\", \"descriptor\": \"ring\", \"plugins\": [\"ring\"]}");
        assertThat(Invocation.here("check", file).exits(2).err())
                .contains("needs the plugin 'ring'")
                .doesNotContain("did you mean");
    }

    @Test
    void aSourceFileThatCannotServeIsRefusedWithItsLine() throws IOException {
        Path source = folder.resolve("Mine.java");
        Map<String, String> faults = Map.of(
                "class Mine {\n  int x = y;\n}",
                "Mine.java:2: cannot find symbol",
                "class Mine {}",
                "no class with @Part",
                "@dev.loupe.api.plugin.Part(name = \"a\", doc = \"\") class Mine {}",
                "exactly one extension point");
        for (Map.Entry<String, String> fault : faults.entrySet()) {
            Files.writeString(source, fault.getKey());
            assertThatThrownBy(() -> Loupe.open(List.of(source)))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(fault.getValue());
        }
    }
}
