package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareIT {
    @TempDir
    private Path folder;

    private ProcessBuilder compare(Object... more) {
        ProcessBuilder command = Invocation.command(Stream.concat(
                        Stream.of(
                                "compare",
                                "=1+1",
                                "--fov",
                                85,
                                "--pipeline",
                                "general",
                                "--set",
                                "tracker.tracks=200,5",
                                "--seeds",
                                2,
                                "--out",
                                "out"),
                        Stream.of(more))
                .toArray());

        return command.directory(folder.toFile());
    }

    private List<CSVRecord> table() throws IOException {
        return CSVFormat.DEFAULT
                .builder()
                .setHeader()
                .get()
                .parse(new java.io.StringReader(Files.readString(folder.resolve("out/compare.csv"))))
                .getRecords();
    }

    @LongTest
    @Test
    void shardsAndAnInterruptedCallAddUpToOneTableInWhichAFailureIsARow() throws IOException {
        Scenes.save(Scenes.render(Town.of(1), Route.straight(6, 0.8)), folder.resolve("=1+1"));
        assertThat(Invocation.of(compare("--shard", "1/2")).exits(0).err())
                .contains("run 1/4", "run 3/4")
                .doesNotContain("run 2/4");

        Process interrupted = compare().start();
        assertThat(interrupted.errorReader().readLine()).endsWith("already done");
        interrupted.toHandle().destroy();
        assertThat(interrupted.onExit().join().exitValue()).isEqualTo(143);
        assertThat(table()).map(row -> row.get("status")).containsExactly("done", "missing", "failed", "missing");

        assertThat(Invocation.of(compare("--shard", "0/2")).exits(0).err())
                .contains("run 2/4", "run 4/4")
                .doesNotContain("run 1/4");
        assertThat(Invocation.of(compare("--merge")).exits(0).out()).contains("2 done, 2 failed");
        assertThat(table()).allMatch(row -> row.get("input").equals("'=1+1"));
        assertThat(table())
                .map(row -> row.get("set") + " " + row.get("seed") + " " + row.get("tracked"))
                .containsExactly(
                        "tracker.tracks=200 0 8",
                        "tracker.tracks=200 1 8",
                        "tracker.tracks=5 0 ",
                        "tracker.tracks=5 1 ");
        assertThat(table().get(3).get("message")).contains("must be a whole number from 50");
    }
}
