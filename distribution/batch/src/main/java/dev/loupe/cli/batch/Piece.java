package dev.loupe.cli.batch;

import dev.loupe.api.input.InputFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** The frames of one input that one task maps, as {@code --frames} takes them; empty for all. */
public record Piece(String input, String frames) {
    /** What neighbours have in common, as a share of their length and in frames: enough for several keyframes. */
    private static final double OVERLAP_SHARE = 0.08;

    private static final int MIN_OVERLAP_FRAMES = 30;

    /** Cuts the frames of a range into equal pieces. The last ends as the range does: a video may count too few. */
    public static List<Piece> cut(String input, String range, int count, double length) {
        int first = Integer.parseInt("0" + range.substring(0, range.indexOf(':')));
        String end = range.substring(range.indexOf(':') + 1);
        int pieces = (int) Math.max(1, Math.round(count / Math.max(length, MIN_OVERLAP_FRAMES)));
        int overlap = (int) Math.max(MIN_OVERLAP_FRAMES, OVERLAP_SHARE * count / pieces);
        IntUnaryOperator start = n -> first + (int) ((long) n * (count - overlap) / pieces);
        List<Piece> cut = new ArrayList<>();
        for (int n = 1; n <= pieces; n++) {
            cut.add(new Piece(
                    input, start.applyAsInt(n - 1) + ":" + (n == pieces ? end : start.applyAsInt(n) + overlap)));
        }
        return cut;
    }

    String label() {
        return InputFormat.nameOf(input) + (frames.isEmpty() ? "" : ", frames " + frames);
    }
}
