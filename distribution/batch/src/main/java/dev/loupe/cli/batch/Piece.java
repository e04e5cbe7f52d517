package dev.loupe.cli.batch;

import dev.loupe.api.input.InputFormat;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The frames of one input that one task maps.
 *
 * @param frames as {@code --frames} takes them; empty for all
 */
public record Piece(String input, String frames) {
    /** What neighbours have in common, as a share of their length and in frames: enough for several keyframes. */
    private static final double OVERLAP_SHARE = 0.08;

    private static final int MIN_OVERLAP_FRAMES = 30;

    /**
     * Cuts some frames into equal pieces of about a length.
     *
     * @param end where the last one ends, as {@code --frames} takes it; a video may count too few frames
     */
    public static List<Piece> cut(String input, int first, int count, String end, double length) {
        int pieces = (int) Math.max(1, Math.round(count / Math.max(length, MIN_OVERLAP_FRAMES)));
        int overlap = (int) Math.max(MIN_OVERLAP_FRAMES, OVERLAP_SHARE * count / pieces);
        IntUnaryOperator start = n -> first + (int) ((long) n * (count - overlap) / pieces);
        return IntStream.range(0, pieces)
                .mapToObj(n -> new Piece(
                        input,
                        start.applyAsInt(n) + ":"
                                + (n + 1 == pieces ? end : Integer.toString(start.applyAsInt(n + 1) + overlap))))
                .toList();
    }

    String label() {
        return InputFormat.nameOf(input) + (frames.isEmpty() ? "" : ", frames " + frames);
    }
}
