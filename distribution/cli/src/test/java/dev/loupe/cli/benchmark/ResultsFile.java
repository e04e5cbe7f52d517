package dev.loupe.cli.benchmark;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** The checked-in file from which every table of figures in the manual is made. */
record ResultsFile(Path path) {
    private static final ObjectMapper JSON = new ObjectMapper();

    /**
     * One table, and where it came from.
     *
     * @param commit empty for figures of other programs
     * @param note what else a reader must know of its origin, or empty
     */
    record Entry(String commit, String date, String machine, String note, Figures figures) {
        String caption() {
            return commit.isEmpty() ? note : ("Commit " + commit + ", " + date + "; " + machine + ". " + note).strip();
        }
    }

    static ResultsFile of(Path checkout) {
        return new ResultsFile(checkout.resolve("docs/reference/benchmarks.json"));
    }

    /** By the table's name, in the file's order. */
    Map<String, Entry> read() throws IOException {
        return JSON.readValue(path.toFile(), new TypeReference<LinkedHashMap<String, Entry>>() {});
    }

    /** Replaces one table, and keeps the others. */
    void put(String name, Entry entry) throws IOException {
        Map<String, Entry> entries = read();
        entries.put(name, entry);
        DefaultPrettyPrinter layout = new DefaultPrettyPrinter(
                        Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER))
                .withObjectIndenter(new DefaultIndenter("  ", "\n"));
        // A line for each row keeps a diff readable.
        String text =
                JSON.writer(layout).writeValueAsString(entries).replaceAll(" \\[ (?=\")(?<!: \\[ )", "\n        [ ");
        Files.writeString(path, text + "\n");
    }
}
