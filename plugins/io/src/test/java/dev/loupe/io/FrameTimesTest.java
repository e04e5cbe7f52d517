package dev.loupe.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.opencv.EncodedImage;
import dev.loupe.testkit.Mutations;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FrameTimesTest {
    private static Path file(String text) throws IOException {
        Path file = Files.createTempFile("times", ".txt");
        file.toFile().deleteOnExit();
        return Files.writeString(file, text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.5\n1.5", "\uFEFFtime,\r\n0.5,\r\n\r\n1.5, # last\r\n", "00000 0.5 20\n00001\t1.5\t21"})
    void readsTimesAsTheyAreSaved(String text) throws IOException {
        assertThat(FrameTimes.read(file(text), doubt -> {})).containsExactly(0.5, 1.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0,5\n1,5", "0\n1,5e-1", "\"0,5\"\n\"1,5\"", "1 0,5\n2 1,5"})
    void namesADecimalComma(String text) {
        assertThatThrownBy(() -> FrameTimes.read(file(text), doubt -> {})).hasMessageContaining("decimal comma");
    }

    @Test
    void aListsNamesMayHaveSpaces(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("my frame.png"), "P5 2 2 255\nabcd");
        Path list = file("timestamp,filename\n1403638538500000000,\"my frame.png\",\n");
        assertThat(FrameTimes.listed(list, folder).fileTimes()).isEqualTo(Map.of("my frame.png", 1403638538.5));
        assertThatThrownBy(() -> FrameTimes.listed(file("12,5 a.png"), Path.of("")))
                .hasMessageContaining("decimal comma");
    }

    @Property(seed = "8")
    void aMutatedFileParsesOrIsExplained(@ForAll long seed) throws IOException {
        Path times = file(Mutations.of("# times\n0.0\n1.04e-1\n0.21\n", seed));
        Mutations.parsesOrExplains(times.toString(), () -> FrameTimes.read(times, doubt -> {}));
        Path list = file(Mutations.of("#timestamp [ns],filename\n1403638538577829376,a.png\n12.5 rgb/b.png\n", seed));
        Mutations.parsesOrExplains(list.toString(), () -> FrameTimes.listed(list, Path.of("")));
        byte[] header = Mutations.of(seed % 2 == 0 ? "P5 # c\n64 48\n255\n" : "RIFF0000WEBPVP8X01234567890123456", seed)
                .getBytes(StandardCharsets.ISO_8859_1);
        Mutations.parsesOrExplains(
                "image",
                () -> ImageFile.sizeOf(header).ifPresent(size -> EncodedImage.requireWithinLimit("image", size)));
    }
}
