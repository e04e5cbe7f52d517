package dev.loupe.api.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.input.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFolderTest {
    @TempDir
    private Path path;

    @Test
    void aFailedWriteLeavesTheEarlierFileWhole() throws IOException {
        OutputFolder folder = OutputFolder.open(path);
        folder.writeText("a.txt", out -> out.write("whole"));
        assertThatThrownBy(() -> folder.writeText("a.txt", out -> {
                    out.write("half".repeat(100_000));
                    throw new IOException("No space left on device");
                }))
                .hasMessageContaining("No space");
        assertThat(path.resolve("a.txt")).hasContent("whole");
        assertThat(path.toFile().list()).containsExactly("a.txt");
    }

    @Test
    void aFileInTheWayIsFoundOnOpening() throws IOException {
        Path file = Files.writeString(path.resolve("out"), "mine");
        assertThatThrownBy(() -> OutputFolder.open(file))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("a file is in the way");
        assertThat(file).hasContent("mine");
    }
}
