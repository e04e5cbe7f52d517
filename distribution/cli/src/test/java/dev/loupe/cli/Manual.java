package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The pages under docs/ that tests read or generate. */
final class Manual {
    private Manual() {}

    static Path page(String name) {
        return Path.of(System.getProperty("loupe.docs"), name);
    }

    /** With {@code -Dloupe.updateDocs}, the page is written first. */
    static void assertCurrent(String name, String expected) throws IOException {
        if (Boolean.getBoolean("loupe.updateDocs")) {
            Files.writeString(page(name), expected);
        }
        assertThat(Files.readString(page(name)))
                .as("docs/%s; mvn verify -Dloupe.updateDocs writes it anew", name)
                .isEqualTo(expected);
    }

    static String row(Stream<String> cells) {
        return cells.map(cell -> cell.replace("|", "\\|")).collect(Collectors.joining(" | ", "| ", " |\n"));
    }
}
