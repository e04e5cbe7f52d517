package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.TextFile;
import dev.loupe.cli.eval.Figure;
import dev.loupe.runtime.Loupe;
import dev.loupe.testkit.Prerequisites;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchiveIT {
    @TempDir
    private Path folder;

    /** The newest JDK that lies beside this one, which is where new warnings show. */
    private static Path newestJdk() throws IOException {
        Path own = Path.of(System.getProperty("java.home"));
        Pattern version = Pattern.compile("JAVA_VERSION=\"(\\d+)");
        try (Stream<Path> siblings = Files.list(own.getParent())) {
            return siblings.filter(
                            jdk -> Files.isExecutable(jdk.resolve("bin/java")) && Files.exists(jdk.resolve("release")))
                    .max(Comparator.comparing(jdk -> version.matcher(
                                    TextFile.read(jdk.resolve("release"), 1).text())
                            .results()
                            .mapToInt(found -> Integer.parseInt(found.group(1)))
                            .sum()))
                    .orElse(own);
        }
    }

    @LongTest
    @Test
    void unpackedReadOnlyWithSpacesAndReachedThroughALinkItRunsTheDemoWithNoWarning() throws IOException {
        File[] archives = Invocation.HOME.getParent().toFile().listFiles((parent, name) -> name.endsWith(".tar.gz"));
        if (archives.length == 0) {
            Prerequisites.lacking("a quick build makes no archive", "CI");
        }
        Path place = Files.createDirectory(folder.resolve("my tools"));
        Path home = place.resolve("loupe-" + Loupe.version());
        Invocation.of(new ProcessBuilder("sh", "-c", "tar -xzf \"$0\" && chmod -R a-w .", archives[0].toString())
                        .directory(place.toFile()))
                .exits(0);
        try {
            assertThat(Stream.of(
                            "bin/loupe.cmd",
                            "completion/loupe.bash",
                            "docs/reference/commands.md",
                            "licenses/THIRD-PARTY.txt",
                            "licenses/guice/META-INF/LICENSE",
                            "sdk/dev/loupe/loupe-api/" + Loupe.version() + "/loupe-api-" + Loupe.version()
                                    + "-javadoc.jar",
                            "sdk/dev/loupe/loupe-runtime/" + Loupe.version() + "/loupe-runtime-" + Loupe.version()
                                    + "-sources.jar"))
                    .allSatisfy(name -> assertThat(home.resolve(name)).isNotEmptyFile());
            assertThat(home.resolve("plugins/loupe-onnx.jar")).doesNotExist();
            assertThat(home.resolve("lib")).isDirectoryNotContaining("glob:**onnx*");
            ProcessBuilder command = new ProcessBuilder(
                    Files.createSymbolicLink(folder.resolve("loupe"), home.resolve("bin/loupe"))
                            .toString(),
                    "demo");
            command.directory(folder.toFile())
                    .environment()
                    .put("JAVA_HOME", newestJdk().toString());
            command.environment().remove("LOUPE_JAVA_OPTS");
            Invocation demo = Invocation.of(command).exits(0);
            assertThat(demo.out()).startsWith("The scene is synthetic").contains("1 loop", "ate_sim3");
            assertThat(demo.err().lines()).allMatch(line -> line.matches("(frame|loop closed:|refining:) .*"));
            Map<Figure, Double> figures =
                    new Results(folder.resolve("demo")).score(folder.resolve("demo/groundtruth.tum"));
            assertThat(figures.get(Figure.COVERAGE)).isOne();
            assertThat(figures.get(Figure.ATE_SIM3)).isLessThan(0.15);
        } finally {
            Invocation.of(new ProcessBuilder("chmod", "-R", "u+w", place.toString()));
        }
    }
}
