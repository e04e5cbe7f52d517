package dev.loupe.cli.batch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class PieceTest {
    @Property(seed = "1")
    void piecesCoverEveryFrameAndOverlap(
            @ForAll @IntRange(max = 500) int first,
            @ForAll @IntRange(min = 1, max = 50_000) int count,
            @ForAll @IntRange(min = 1, max = 5000) int length) {
        List<int[]> ranges = Piece.cut("video", first + ":" + (first + count), count, length).stream()
                .map(piece -> Stream.of(piece.frames().split(":"))
                        .mapToInt(Integer::parseInt)
                        .toArray())
                .toList();
        assertThat(ranges.get(0)[0]).isEqualTo(first);
        assertThat(ranges).allMatch(range -> range[0] < range[1] && range[1] <= first + count);
        for (int n = 1; n < ranges.size(); n++) {
            assertThat(ranges.get(n)[0])
                    .isGreaterThan(ranges.get(n - 1)[0])
                    .isLessThanOrEqualTo(ranges.get(n - 1)[1] - 30);
        }
    }

    @Test
    void theLastPieceIsOpenIfTheVideoIs() {
        assertThat(Piece.cut("video", ":", 1700, 400))
                .map(Piece::frames)
                .containsExactly("0:450", "416:867", "833:1283", "1249:");
    }
}
