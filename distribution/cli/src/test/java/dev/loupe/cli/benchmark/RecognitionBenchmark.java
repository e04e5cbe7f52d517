package dev.loupe.cli.benchmark;

import static dev.loupe.cli.benchmark.Table.atLeast;
import static dev.loupe.cli.benchmark.Table.atMost;

import dev.loupe.cli.HardCase;
import dev.loupe.cli.RealRun;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Finding a place again: in copies of the recordings that are made hard, and with no help from geometry. */
final class RecognitionBenchmark {
    private RecognitionBenchmark() {}

    static Table hard(Path scratch) {
        List<HardCase> cases = HardCase.all();
        List<int[]> counts =
                cases.parallelStream().map(hard -> count(hard, scratch)).toList();
        Table table = new Table(
                "case",
                "frames",
                "`general`: correct",
                "`general`: wrong",
                "`learned`: correct",
                "`learned`: wrong",
                "both: wrong, not doubtful",
                "both: correct, doubtful");
        int[] sums = new int[7];
        int[] heldOut = new int[7];
        for (int n = 0; n < cases.size(); n++) {
            int[] row = counts.get(n);
            Arrays.setAll(sums, i -> sums[i] + row[i]);
            if (VerdictCorpus.isHeldOut(cases.get(n).recording())) {
                Arrays.setAll(heldOut, i -> heldOut[i] + row[i]);
            }
            table.row(cases.get(n).name(), row[0], row[1], row[2], row[3], row[4], row[5], row[6]);
        }
        table.row(
                "All held out",
                heldOut[0],
                heldOut[1],
                heldOut[2],
                heldOut[3],
                heldOut[4],
                unmarked(heldOut),
                heldOut[6]);
        return table.row(
                "All",
                sums[0],
                atLeast(sums[1], 580),
                atMost(sums[2], 35),
                atLeast(sums[3], 640),
                atMost(sums[4], 85),
                unmarked(sums),
                sums[6]);
    }

    private static Table.Bounded unmarked(int[] row) {
        return atMost(row[5], (row[2] + row[4]) / 10.0);
    }

    private static int[] count(HardCase hard, Path scratch) {
        HardCase.Count general = hard.run("general", scratch);
        HardCase.Count learned = hard.run("learned", scratch);
        return new int[] {
            general.frames(),
            general.correct(),
            general.wrong(),
            learned.correct(),
            learned.wrong(),
            general.unmarked() + learned.unmarked(),
            general.doubted() + learned.doubted()
        };
    }

    static Table places(Path scratch) throws IOException {
        return new Table("detector", "recall")
                .row("`fabmap`", atLeast(RealRun.corridorRecall("rittums", "loopDetector.probability=0", scratch), 0.8))
                .row(
                        "`vocabulary-tree`",
                        atLeast(RealRun.corridorRecall("lim", "loopDetector.minScore=0", scratch), 0.9));
    }
}
