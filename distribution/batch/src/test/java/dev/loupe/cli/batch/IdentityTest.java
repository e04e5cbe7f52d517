package dev.loupe.cli.batch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.output.Software;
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

    private Software software = withPlugin("first build");

    private static Software withPlugin(String hash) {
        return new Software("1", "a", List.of(new Software.Plugin("mine", "1", hash)));
    }

    private String nameOf(String frames, String pipeline, String... options) {
        return new Identity(new LocalStorage(), List.of(options), pipeline, software)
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

    @Test
    void aRebuiltPluginAndAChangedModelMakeNewTasks() throws IOException {
        String pipeline = "{\"model\" : \"" + Files.writeString(folder.resolve("town.voc"), "one") + "\"}";
        String first = nameOf("", pipeline);
        software = withPlugin("second build");
        String rebuilt = nameOf("", pipeline);
        Files.writeString(folder.resolve("town.voc"), "another");
        assertThat(List.of(first, rebuilt, nameOf("", pipeline))).doesNotHaveDuplicates();
    }

    @Test
    void anImageDeepInADatasetCountsAndResultsBesideItDoNot() throws IOException {
        Path image =
                Files.createDirectories(folder.resolve("drive.mp4/cam0/data")).resolve("0.png");
        Files.writeString(image, "one");
        String first = nameOf("", "{}");
        Files.writeString(
                Files.createDirectories(folder.resolve("drive.mp4/out/runs")).resolveSibling("compare.csv"), "rows");
        assertThat(nameOf("", "{}")).isEqualTo(first);
        Files.writeString(image, "another");
        assertThat(nameOf("", "{}")).isNotEqualTo(first);
    }
}
