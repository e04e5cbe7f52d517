package dev.loupe.api.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.input.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
    void anInterimFileGivesWayToTheEarlierOneOnlyIfTheResultCannotBeWritten() throws IOException {
        OutputFolder folder = OutputFolder.open(path);
        folder.writeText("map", out -> out.write("earlier"));
        for (String text : List.of("first", "second")) {
            folder.writeInterim("map", file -> Files.writeString(file, text));
        }
        assertThat(path.resolve("map")).hasContent("second");
        assertThatThrownBy(() -> folder.together(staged -> {
                    throw new IOException("full");
                }))
                .hasMessage("full");
        assertThat(path.resolve("map")).hasContent("earlier");
        folder.writeInterim("map", file -> Files.writeString(file, "third"));
        folder.together(staged -> staged.writeText("map", out -> out.write("final")));
        assertThat(path.resolve("map")).hasContent("final");
        assertThat(path.toFile().list()).containsExactly("map");
    }

    @Test
    void aFileInTheWayIsFoundOnOpening() throws IOException {
        Path file = Files.writeString(path.resolve("out"), "mine");
        assertThatThrownBy(() -> OutputFolder.open(file))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("a file is in the way");
        assertThat(file).hasContent("mine");
    }

    @Test
    void aRenameThatFailsUndoesThoseBeforeIt() throws IOException {
        OutputFolder folder = OutputFolder.open(path);
        for (String name : List.of("a", "b")) {
            folder.writeText(name, out -> out.write("earlier"));
        }
        assertThatThrownBy(() -> folder.together(staged -> {
                    staged.remove("b");
                    for (String name : List.of("a", "c", "d")) {
                        staged.writeText(name, out -> out.write("new"));
                    }
                    Files.createDirectories(path.resolve("d/inside"));
                }))
                .isInstanceOf(IOException.class);
        assertThat(path.toFile().list()).containsExactlyInAnyOrder("a", "b", "d");
        assertThat(path.resolve("a")).hasContent("earlier");
    }
}
