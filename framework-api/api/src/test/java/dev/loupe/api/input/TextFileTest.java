package dev.loupe.api.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void readsWhatWindowsAndSpreadsheetsSave(String encoding) throws IOException {
        Path file = Files.write(
                folder.resolve("t.txt"),
                "\uFEFF# note\r\ntime,x\r\n\r\n1.5,\t-2e1,\r\n\"3\";4 # end".getBytes(encoding));
        assertThat(TextFile.read(file, 1).rows())
                .map(TextFile.Line::numbers)
                .containsExactly(new double[] {1.5, -20}, new double[] {3, 4});
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1 2,5 3|'2,5' has a decimal comma",
                "1 NaN|'NaN' is not a finite number",
                "1 2f|'2f' is not",
                "1e999|'1e999' is not"
            })
    void namesTheLineAndTheValueThatIsWrong(String line, String message) {
        assertThatThrownBy(
                        () -> new TextFile("t.txt", "\n" + line).lines().get(0).numbers())
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("t.txt, line 2")
                .hasMessageContaining(message.replace("'", "").split(" ", 2)[1]);
    }

    @Test
    void refusesWhatIsMissingBinaryOrHuge() throws IOException {
        assertThatThrownBy(() -> TextFile.read(folder.resolve("gone"), 1)).hasMessageContaining("no such file");
        Path binary = Files.write(folder.resolve("binary"), new byte[] {1, 0, 2});
        assertThatThrownBy(() -> TextFile.read(binary, 1)).hasMessageContaining("not a text file");
        Path huge = Files.writeString(folder.resolve("huge"), "1".repeat((1 << 20) + 1));
        assertThatThrownBy(() -> TextFile.read(huge, 1)).hasMessageContaining("limit of 1 MB");
    }
}
