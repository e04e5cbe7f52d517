package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Maven as an outsider has it: its local repository holds nothing of Loupe. */
final class OutsideMaven {
    private OutsideMaven() {}

    /** Everything else is linked from the build's own repository, so that it is not downloaded again. */
    static ProcessBuilder isolate(ProcessBuilder command, Path scratch) throws IOException {
        Path own = Path.of(System.getProperty("localRepository"));
        Path repository = Files.createTempDirectory(scratch, "repository");
        link(own, repository, "dev");
        if (Files.isDirectory(own.resolve("dev"))) {
            link(own.resolve("dev"), Files.createDirectory(repository.resolve("dev")), "loupe");
        }
        command.environment()
                .merge(
                        "MAVEN_OPTS",
                        "-XX:TieredStopAtLevel=1 -Dmaven.repo.local=" + repository,
                        (given, more) -> given + " " + more);
        return command;
    }

    private static void link(Path from, Path to, String except) throws IOException {
        try (Stream<Path> entries = Files.list(from)) {
            for (Path entry : entries.filter(path -> !path.endsWith(except)).toList()) {
                Files.createSymbolicLink(to.resolve(entry.getFileName()), entry);
            }
        }
    }

    /** Returns what a build that succeeds has printed. */
    static String build(Path project, String... arguments) throws IOException {
        List<String> command = Stream.concat(Stream.of("mvn", "-B", "-ntp", "--strict-checksums"), Stream.of(arguments))
                .toList();
        Invocation build =
                Invocation.of(isolate(new ProcessBuilder(command).directory(project.toFile()), project.getParent()));
        assertThat(build.status()).as(build.out()).isZero();
        return build.out();
    }
}
