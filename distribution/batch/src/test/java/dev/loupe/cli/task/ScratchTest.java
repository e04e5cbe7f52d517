package dev.loupe.cli.task;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScratchTest {
    /** Makes a folder, names it, and holds it until its input ends. */
    static final class Holder {
        public static void main(String[] arguments) throws IOException {
            try (Scratch scratch = new Scratch(Path.of(arguments[0]))) {
                System.out.println(Files.writeString(scratch.path().resolve("work"), "half done"));
                System.in.readAllBytes();
            }
        }
    }

    private static Path placeOf(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }

    @Test
    void theFolderOfAKilledProcessGoesAndThatOfALiveOneStays(@TempDir Path parent) throws Exception {
        Process holder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        placeOf(Scratch.class) + java.io.File.pathSeparator + placeOf(Holder.class),
                        Holder.class.getName(),
                        parent.toString())
                .start();
        try {
            Path work = Path.of(holder.inputReader().readLine());
            new Scratch(parent).close();
            assertThat(work).exists();
            holder.toHandle().destroyForcibly();
            holder.waitFor();
            assertThat(work).exists();
        } finally {
            holder.destroyForcibly();
        }
        new Scratch(parent).close();
        assertThat(parent).isEmptyDirectory();
    }
}
