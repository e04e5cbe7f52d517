package dev.loupe.cli;

import dev.loupe.cli.eval.Figure;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real recordings that are mapped in pieces, and merged. The benchmark {@code pieces} holds kitti00 too. */
class MergedRecordingsIT {
    @TempDir
    private Path out;

    @LongTest
    @Test
    void fourPiecesOfARoomJoinThoughOneIsAtHalfSize() {
        RealRun.merged("redkitchen", RealRun.KITCHEN_PIECES, out).holds(1, Map.of(Figure.ATE_SIM3, 0.06));
    }
}
