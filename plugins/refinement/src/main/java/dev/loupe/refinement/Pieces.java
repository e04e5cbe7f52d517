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
    /** A piece with more keyframes is adjusted in overlapping windows, so that its length does not decide the memory. */
    private static final int MOST_AT_ONCE = 1000;

    private static final int WINDOW = 500;
    private static final int FIXED = 60;

    /** So many keyframes at a window's edge are adjusted again by the next. */
    private static final int OVERLAP = 80;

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
            if (sizes[piece] <= MOST_AT_ONCE) {
                extents.add(new Extent(piece, pieceOf.length, 0));
                IntStream.range(next, pieceOf.length)
                        .filter(id -> pieceOf[id] == piece)
                        .forEach(done::set);
            } else {
                // From far enough ahead that the window still reaches back to this keyframe, or else from the keyframe
                // itself.
                int wanted = next;
                Window inner = IntStream.of(next + WINDOW / 3, next + WINDOW / 6, next)
                        .filter(id -> id < pieceOf.length)
                        .mapToObj(id -> store.window(id, WINDOW - OVERLAP, 0))
                        .filter(window -> window.placeOf(wanted) >= 0)
                        .findFirst()
                        .orElseThrow();
                extents.add(new Extent(inner.keyframe(0), WINDOW, FIXED));
                IntStream.range(0, inner.coreSize()).map(inner::keyframe).forEach(done::set);
            }
        }
        return extents;
    }
}
