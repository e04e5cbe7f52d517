package dev.loupe.cli;

import dev.loupe.cli.eval.Figure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real recordings that are mapped in pieces, and merged. */
class MergedRecordingsIT {
    @TempDir
    private Path out;

    @LongTest
    @Test
    void threePiecesOfADriveCloseItsLoop() throws IOException {
        RealRun.merged("kitti00", RealRun.KITTI_PIECES, out)
                .holds(1, Map.of(Figure.ATE_SIM3, 1.5))
                .closesTheLoopOfKitti00();
    }

    @LongTest
    @Test
    void fourPiecesOfARoomJoinThoughOneIsAtHalfSize() {
        RealRun.merged("redkitchen", RealRun.KITCHEN_PIECES, out).holds(1, Map.of(Figure.ATE_SIM3, 0.06));
    }
}
