package dev.loupe.checks;

import com.carrotsearch.hppc.IntIntHashMap;
import dev.loupe.api.map.MapView;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.stream.IntStream;

/**
 * Keyframes whose poses and common scale hold each other. It grows from two, by each keyframe that sees enough of the
 * landmarks that it can triangulate by itself. Landmarks with two views carry no scale across a link.
 */
final class RigidBody {
    private final LargestMap largest;
    private final int minSupport;
    private final BitSet members = new BitSet();
    private final IntIntHashMap viewsOfLandmark = new IntIntHashMap();
    private final int[] support;
    private final Deque<Integer> supported = new ArrayDeque<>();

    RigidBody(LargestMap largest, int minSupport) {
        this.largest = largest;
        this.minSupport = minSupport;
        support = new int[largest.map().keyframeCount()];
    }

    BitSet members() {
        return members;
    }

    boolean supports(int keyframe) {
        return support[keyframe] >= minSupport;
    }

    /** The keyframes that it supports, but that {@link #grow} has not taken. */
    int[] waiting() {
        return IntStream.of(largest.keyframes())
                .filter(id -> supports(id) && !members.get(id))
                .toArray();
    }

    /** Adds a keyframe, and all that tracking reached from the members while they were supported. */
    void grow(int keyframe) {
        add(keyframe);
        while (!supported.isEmpty()) {
            int next = supported.remove();
            if (!members.get(next) && supports(next) && isTrackedFromMember(next)) {
                add(next);
            }
        }
    }

    private boolean isTrackedFromMember(int id) {
        return !largest.isOwn(id)
                || (id > 0 && members.get(id - 1) && largest.isTrackedOn(id - 1))
                || (members.get(id + 1) && largest.isTrackedOn(id));
    }

    private void add(int keyframe) {
        if (members.get(keyframe)) {
            return;
        }
        members.set(keyframe);
        MapView map = largest.map();
        for (int landmark : largest.landmarksOf(keyframe)) {
            if (viewsOfLandmark.addTo(landmark, 1) == 2) {
                for (int n = 0; n < map.observationCount(landmark); n++) {
                    int observer = map.observer(landmark, n);
                    if (++support[observer] == minSupport) {
                        supported.add(observer);
                    }
                }
            }
        }
        for (int beside : new int[] {keyframe - 1, keyframe + 1}) {
            if (beside >= 0 && beside < support.length) {
                supported.add(beside);
            }
        }
    }
}
