package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The README and the pages under docs/, which tests read or generate. */
public final class Manual {
    public static final Path CHECKOUT =
            Path.of(System.getProperty("loupe.docs"), "..").toAbsolutePath().normalize();

    private Manual() {}

    /** The checkout's README comes first. */
    public static List<Path> pages() throws IOException {
        try (Stream<Path> files = Files.walk(CHECKOUT.resolve("docs"))) {
            return Stream.concat(
                            Stream.of(CHECKOUT.resolve("README.md")),
                            files.filter(file -> file.toString().endsWith(".md"))
                                    .sorted())
                    .toList();
        }
    }

    /** The one page whose path ends in this name. */
    public static Path page(String name) throws IOException {
        List<Path> found = pages().stream().filter(page -> page.endsWith(name)).toList();
        assertThat(found).as("pages named " + name).hasSize(1);
        return found.get(0);
    }

    public static void assertCurrent(String name, String expected) throws IOException {
        assertCurrent(page(name), expected);
    }

    /** With {@code -Dloupe.updateDocs}, the page is written first. */
    public static void assertCurrent(Path page, String expected) throws IOException {
        if (Boolean.getBoolean("loupe.updateDocs")) {
            Files.writeString(page, expected);
        }
        assertThat(Files.readString(page))
                .as("%s; mvn verify -Dloupe.updateDocs writes it anew", CHECKOUT.relativize(page))
                .isEqualTo(expected);
    }

    public static String row(Stream<String> cells) {
        return cells.map(cell -> cell.replace("|", "\\|")).collect(Collectors.joining(" | ", "| ", " |\n"));
    }
}
