package dev.loupe.refinement;

import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The parts of the maps between their firewalls. */
record Pieces(MapView store) {
    /** A larger piece is adjusted in overlapping windows, so that its length does not decide the memory. */
    private static final int MAX_WHOLE_KEYFRAMES = 1000;

    private static final int MAX_WINDOW_KEYFRAMES = 500;
    private static final int MIN_WINDOW_KEYFRAMES = 60;
    private static final int FIXED_KEYFRAMES = 60;

    /** Those at the edge of the largest window, which the next one adjusts again. */
    private static final int OVERLAP_KEYFRAMES = 80;

    /** In a net of streets, large windows leave scraps. One with fewer new keyframes gives way to a smaller one. */
    private static final double MIN_NEW_SHARE = 0.5;

    record Extent(int reference, int size, int fixed) {}

    /** For each keyframe, the oldest one of its piece. */
    int[] firstKeyframes() {
        int[] pieceOf = new int[store.keyframeCount()];
        Arrays.fill(pieceOf, MapView.NONE);
        for (int first = 0; first < pieceOf.length; first++) {
            if (pieceOf[first] == MapView.NONE) {
                Window piece = store.window(first, pieceOf.length, 0);
                for (int i = 0; i < piece.coreSize(); i++) {
                    pieceOf[piece.keyframe(i)] = first;
                }
            }
        }
        return pieceOf;
    }

    /** The windows that together adjust every keyframe. */
    List<Extent> extents() {
        int[] pieceOf = firstKeyframes();
        int[] sizes = new int[pieceOf.length];
        Arrays.stream(pieceOf).forEach(first -> sizes[first]++);
        List<Extent> extents = new ArrayList<>();
        BitSet done = new BitSet();
        for (int next = 0; next < pieceOf.length; next = done.nextClearBit(next)) {
            int piece = pieceOf[next];
            if (sizes[piece] <= MAX_WHOLE_KEYFRAMES) {
                extents.add(new Extent(piece, pieceOf.length, 0));
                IntStream.range(next, pieceOf.length)
                        .filter(id -> pieceOf[id] == piece)
                        .forEach(done::set);
            } else {
                Cover cover = cover(next, MAX_WINDOW_KEYFRAMES, done);
                for (int size = MAX_WINDOW_KEYFRAMES / 2;
                        size >= MIN_WINDOW_KEYFRAMES && cover.newShare() < MIN_NEW_SHARE;
                        size /= 2) {
                    Cover smaller = cover(next, size, done);
                    cover = smaller.newShare() > cover.newShare() ? smaller : cover;
                }
                extents.add(cover.extent());
                Arrays.stream(cover.inner()).forEach(done::set);
            }
        }
        return extents;
    }

    /** {@code newShare} is the share of its keyframes that no earlier window has had inside it. */
    private record Cover(Extent extent, int[] inner, double newShare) {}

    /** From far enough ahead that the window still reaches back to the wanted keyframe, or else from that itself. */
    private Cover cover(int wanted, int size, BitSet done) {
        Window window = IntStream.of(wanted + size / 3, wanted + size / 6, wanted)
                .filter(id -> id < store.keyframeCount())
                .mapToObj(id -> store.window(id, size - OVERLAP_KEYFRAMES * size / MAX_WINDOW_KEYFRAMES, 0))
                .filter(near -> near.placeOf(wanted) >= 0)
                .findFirst()
                .orElseThrow();
        int[] inner =
                IntStream.range(0, window.coreSize()).map(window::keyframe).toArray();
        return new Cover(
                new Extent(inner[0], size, FIXED_KEYFRAMES),
                inner,
                (double) Arrays.stream(inner).filter(id -> !done.get(id)).count() / (size + FIXED_KEYFRAMES));
    }
}
