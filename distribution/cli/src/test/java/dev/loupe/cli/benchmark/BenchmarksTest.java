package dev.loupe.cli.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.cli.Trial;
import dev.loupe.cli.benchmark.Runs.Run;
import dev.loupe.cli.benchmark.Sweep.Row;
import dev.loupe.cli.eval.Figure;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The harness, on made-up figures. */
class BenchmarksTest {
    private static final Trial WALK = new Trial("general", "walk");

    @TempDir
    private Path checkout;

    private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
    private Path page;

    private static Table table(double error) {
        return new Table("run", "error", "unused").row("walk", Table.atMost(error, 2), "");
    }

    /** The error is the seed's square. Only seed 1 has a loop, which is false. */
    private static Run run(int seed) {
        return new Run(
                1,
                Map.of(Figure.ATE_SIM3, (double) seed * seed),
                1,
                seed == 1 ? List.of(new Runs.Loop(90, 5)) : List.of(),
                seed == 1 ? 1 : 0,
                0,
                Double.NaN,
                Double.NaN,
                List.of());
    }

    private Benchmarks at(String commit) {
        return new Benchmarks(checkout, commit, new PrintStream(printed, true, StandardCharsets.UTF_8));
    }

    @BeforeEach
    void recordTwoTables() throws IOException {
        page = BenchmarkPages.of(checkout).get(1);
        Files.createDirectories(page.getParent());
        Files.writeString(page, "Before\n<!-- table a -->\n<!-- end -->\nBetween\n<!-- table b -->\n<!-- end -->\n");
        Files.writeString(checkout.resolve("README.md"), "");
        Files.writeString(ResultsFile.of(checkout).path(), "{}");
        Benchmarks first = at("1111111");
        first.run("a", () -> table(1));
        first.run("b", () -> table(0.0123));
        assertThat(first.finish()).isZero();
    }

    @Test
    void aBenchmarkReplacesOnlyItsOwnTable() throws IOException {
        at("2222222").run("a", () -> table(1.5));
        assertThat(Files.readString(page))
                .containsSubsequence(
                        "Before", "| walk | 1.50 |\n", "Commit 2222222", "Between", "| 0.0123 |\n", "Commit 1111111")
                .doesNotContain("1.00", "unused");
        assertThat(printed.toString(StandardCharsets.UTF_8)).contains("walk: error 1.00 -> 1.50 (+50 %)");
    }

    @Test
    void aFigureBeyondItsBoundIsRecordedAndFails() {
        Benchmarks second = at("2222222");
        second.run("a", () -> table(2.5));
        assertThat(second.finish()).isOne();
        assertThat(printed.toString(StandardCharsets.UTF_8))
                .contains("FAILED a: walk: error is 2.50, and its bound is 2.0");
        assertThat(page).content().contains("2.50");
        assertThat(table(Double.NaN).failures()).hasSize(1);
    }

    @Test
    void aCrashOrAPartialRunChangesNoFigure() throws IOException {
        String before = Files.readString(page);
        Benchmarks crashed = at("2222222");
        crashed.run("a", () -> {
            throw new IOException("no recording");
        });
        at("").run("b", () -> table(1));
        assertThat(crashed.finish()).isOne();
        assertThat(page).hasContent(before);
    }

    @Test
    void sweepsShareRunsAndBoundMediansAndSingleSeeds() {
        AtomicInteger made = new AtomicInteger();
        try (Runs runs = new Runs((trial, seed) -> {
            made.incrementAndGet();
            return run(seed);
        })) {
            Table loose = new Sweep(5, new Row(WALK).atMost(Figure.ATE_SIM3, 4)).table(runs);
            assertThat(loose.figures().cell("`general`, walk", "ate_sim3")).isEqualTo("4.00");
            assertThat(loose.failures()).isEmpty();
            Row strict = Row.tracked(WALK)
                    .atMost(Figure.ATE_SIM3, 0.9)
                    .atMost(Figure.ROT_RMSE, 1)
                    .everySeedClosesLoop(80, 10);
            assertThat(String.join("\n", new Sweep(3, strict).table(runs).failures()))
                    .contains("ate_sim3 is 1.00", "rot_rmse is NaN", "false loops is 1", "seed 0 must", "seed 2 must")
                    .doesNotContain("seed 1");
        }
        assertThat(made).hasValue(5);
    }

    @Test
    void anAblationComparesEachRecordingWithItself() {
        Map<Trial, AblationBenchmark.Cost> costs = Map.of(
                WALK,
                new AblationBenchmark.Cost(10, 0.1, 1),
                new Trial("general refiner=none", "walk"),
                new AblationBenchmark.Cost(8, 0.1, 1),
                new Trial("drive", "road"),
                new AblationBenchmark.Cost(50, 2, 1),
                new Trial("drive refiner=none", "road"),
                new AblationBenchmark.Cost(40, 8, 0.5));

        Table table = AblationBenchmark.table(
                List.of(WALK, new Trial("drive", "road")),
                List.of(new AblationBenchmark.Step("refining", "refiner=none")),
                costs::get);

        assertThat(table.figures().markdown()).contains("| refining | 20.0 | 2.00 | 4.00 | road | 0.500 |");
    }
}
