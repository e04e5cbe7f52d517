package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.loupe.api.math.Pose;
import dev.loupe.testkit.Recordings;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BenchIT {
    private static final List<Pose> ROUTE = Route.roundBlock(36, 0.8).subList(0, 14);

    @TempDir
    private Path folder;

    private Path drive() throws IOException {
        return Scenes.dataset(Scenes.render(Town.of(1), ROUTE), ROUTE, folder.resolve("drive"));
    }

    private List<Map<String, String>> bench(String slot, Object input, String parts, Object... more)
            throws IOException {
        List<Object> command = new ArrayList<>(List.of("bench", slot, input, "--out", folder.resolve("out")));
        Stream.of(parts.split(" ")).forEach(part -> command.add("--part=" + part));
        command.addAll(List.of(more));
        Invocation.withPlugins(BrokenParts.LOUPE, command.toArray()).exits(0);
        return new Results(folder.resolve("out")).table("bench.csv");
    }

    private static double figure(Map<String, String> row, String name) {
        return Double.parseDouble(row.get(name));
    }

    @LongTest
    @ParameterizedTest
    @CsvSource({
        "detector, fast, repeatability, 0.5, 1",
        "matcher, ratio, precision, 0.7, 1",
        "poseSolver, p3p five-point, failures, 0, 0.3",
        "optimizer, ejml, excess, -0.01, 0.2"
    })
    void aBrokenPartRanksLast(String slot, String sound, String figure, double low, double high) throws IOException {
        List<Map<String, String>> rows = bench(slot, drive(), "broken " + sound);
        Map<String, String> last = rows.get(rows.size() - 1);
        assertThat(last).containsEntry("part", "broken").containsEntry("message", "");
        assertThat(figure(last, figure)).matches(value -> value < low || value > high);
        assertThat(rows.subList(0, rows.size() - 1))
                .allSatisfy(row -> assertThat(figure(row, figure)).isBetween(low, high));
    }

    @Test
    void onRealFramesARandomDescriptorRanksLastAndTheShippedOnesFindMostMatches() throws IOException {
        List<Map<String, String>> rows = bench(
                "descriptor", Recordings.path("euroc-mh05/video.mp4"), "broken brief teblid sift", "--frames=0:300");
        assertThat(rows.get(3)).containsEntry("part", "broken");
        assertThat(figure(rows.get(3), "recall")).isLessThan(0.05);
        assertThat(rows.subList(0, 3))
                .allMatch(
                        row -> figure(row, "recall") > 0.7 && figure(row, "precision") > 0.85 && figure(row, "ms") > 0);
    }

    @LongTest
    @Test
    void aBrokenLoopDetectorRanksLast() throws IOException {
        List<Pose> route = Route.roundBlock(Route.LAP + 25, 0.8);
        Path lap = Scenes.dataset(Scenes.render(Town.of(2), route), route, folder.resolve("lap"));
        List<Map<String, String>> rows = bench("loopDetector", lap, "broken vocabulary-tree");
        assertThat(rows).map(row -> row.get("part")).containsExactly("vocabulary-tree", "broken");
        assertThat(figure(rows.get(0), "recall_at_full_precision")).isGreaterThan(0.5);
        assertThat(figure(rows.get(1), "recall_at_full_precision")).isZero();
    }

    @LongTest
    @Test
    void otherSlotsAreSwappedIntoARunWhichIsScoredAgainstADefaultOneWhereThereIsNoTruth() throws IOException {
        Path drive = drive();
        Files.delete(drive.resolve("groundtruth.tum"));
        List<Map<String, String>> rows = bench("pointTracker", drive, "lucas-kanade", "--seeds=1");
        assertThat(figure(rows.get(0), "coverage")).isOne();
        assertThat(figure(rows.get(0), "ms")).isPositive();
        assertThat(folder.resolve("out/bench.html")).content().contains("a refined default run");
    }

    @Test
    void aPartThatThrowsIsARowAndFootageThatCannotServeIsRefused() throws IOException {
        assertThat(bench("matcher", drive(), "throwing ratio").get(1))
                .containsEntry("part", "throwing")
                .hasEntrySatisfying("message", why -> assertThat(why).contains("no idea"));
        assertThat(Invocation.here("bench", "loopDetector", folder.resolve("drive"), "--out", folder.resolve("out"))
                        .exits(2)
                        .err())
                .contains("no loop to find");
        assertThat(Invocation.here("bench", "descriptor", "nowhere", "--part", "breif", "--out", folder)
                        .exits(2)
                        .err())
                .contains("did you mean 'brief'");
    }

    @LongTest
    @Test
    void theTutorialLeadsFromAnEmptyFolderToABenchedDescriptor() throws IOException {
        String page = Files.readString(Manual.CHECKOUT.resolve("docs/start/first-part.md"));
        UnaryOperator<String> block = language -> Pattern.compile("(?ms)^```" + language + "\n(.*?)^```")
                .matcher(page)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
        Files.writeString(folder.resolve("Ring.java"), block.apply("java"));
        Files.write(folder.resolve("walk.mp4"), Scenes.video(Scenes.render(Town.of(1), ROUTE)));
        ProcessBuilder shell = new ProcessBuilder("sh", "-ec", block.apply("sh")).directory(folder.toFile());
        shell.environment().merge("PATH", Invocation.HOME.resolve("bin").toString(), (path, bin) -> bin + ":" + path);

        assertThat(Invocation.of(shell).exits(0).out()).contains("a refined default run");

        assertThat(new Results(folder.resolve("bench")).table("bench.csv"))
                .as(Files.readString(folder.resolve("bench/bench.csv")))
                .map(row -> row.get("part"), row -> figure(row, "recall") > 0.2)
                .containsExactlyInAnyOrder(tuple("ring", true), tuple("brief", true));
    }
}
