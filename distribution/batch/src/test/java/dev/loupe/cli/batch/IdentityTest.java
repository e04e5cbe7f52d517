package dev.loupe.cli.batch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.cli.task.LocalStorage;
import dev.loupe.cli.task.Places;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IdentityTest {
    @TempDir
    private Path folder;

    private String nameOf(String frames, String pipeline, String... options) {
        return new Identity(new LocalStorage(), List.of(options), pipeline)
                .folderOf(new Piece(Places.absolute(folder + "/drive.mp4"), frames), "");
    }

    @Test
    void aTasksFolderChangesWithWhatDecidesItsResultAndWithNothingElse() throws IOException {
        Files.writeString(folder.resolve("drive.mp4"), "frames");
        String first = nameOf("", "{}");
        Files.writeString(folder.resolve("other.srt"), "of another video");
        assertThat(nameOf("", "{}")).isEqualTo(first);
        List<String> variants = List.of(first, nameOf("0:9", "{}"), nameOf("", "{ }"), nameOf("", "{}", "--fov=70"));
        assertThat(variants).doesNotHaveDuplicates();
        Files.writeString(folder.resolve("drive.srt"), "its own GPS");
        assertThat(nameOf("", "{}")).isNotIn(variants);
    }
}
