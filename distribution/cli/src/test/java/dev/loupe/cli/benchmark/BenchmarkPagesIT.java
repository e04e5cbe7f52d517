package dev.loupe.cli.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.cli.Manual;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class BenchmarkPagesIT {
    @Test
    void theManualsTablesAreThoseOfTheResultsFile() throws IOException {
        Map<String, ResultsFile.Entry> results = ResultsFile.of(Manual.CHECKOUT).read();
        for (Path page : BenchmarkPages.of(Manual.CHECKOUT)) {
            Manual.assertCurrent(page, BenchmarkPages.fill(Files.readString(page), results));
        }
    }

    @Test
    void everyBenchmarkAndEveryResultHasItsPlace() throws IOException {
        Set<String> names = new HashSet<>(Benchmarks.names());
        names.addAll(ResultsFile.of(Manual.CHECKOUT).read().keySet());
        assertThat(BenchmarkPages.tablesIn(Files.readString(Manual.page("benchmarks.md"))))
                .containsExactlyInAnyOrderElementsOf(names);
        assertThat(BenchmarkPages.tablesIn(Files.readString(Manual.CHECKOUT.resolve("README.md"))))
                .containsExactly(BenchmarkPages.HEADLINE);
    }
}
