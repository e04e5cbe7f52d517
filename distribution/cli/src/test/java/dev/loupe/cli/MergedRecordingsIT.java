package dev.loupe.cli;

import dev.loupe.cli.eval.Figure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real recordings that are mapped in pieces, and merged. */
class MergedRecordingsIT {
    static final List<String> KITTI_PIECES = List.of("--frames=0:700", "--frames=600:1250", "--frames=1150:1700");
    static final List<String> KITCHEN_PIECES =
            List.of("--frames=0:250", "--frames=250:500", "--frames=500:750 --reduce=2", "--frames=750:1000");

    @TempDir
    private Path out;

    /** Each piece is some options of run, with blanks between. They are merged last one first. */
    static RealRun merged(String recording, List<String> pieces, Path out) {
        List<Object> command = new ArrayList<>(List.of("merge", "--out", out));
        for (int n = pieces.size() - 1; n >= 0; n--) {
            command.add(RealRun.of(
                            recording, out.resolve("piece" + n), pieces.get(n).split(" "))
                    .results()
                    .folder()
                    .resolve("map.loupe"));
        }
        Invocation.here(command.toArray()).exits(0);
        return new RealRun(recording, new Results(out));
    }

    @LongTest
    @Test
    void threePiecesOfADriveCloseItsLoop() throws IOException {
        merged("kitti00", KITTI_PIECES, out)
                .holds(1, Map.of(Figure.ATE_SIM3, 1.5))
                .closesTheLoopOfKitti00();
    }

    @LongTest
    @Test
    void fourPiecesOfARoomJoinThoughOneIsAtHalfSize() {
        merged("redkitchen", KITCHEN_PIECES, out).holds(1, Map.of(Figure.ATE_SIM3, 0.06));
    }
}
