package dev.loupe.refinement;

import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.toolkit.mapping.Covisibility;
import dev.loupe.toolkit.mapping.KeyframeFeatures;
import dev.loupe.toolkit.mapping.KeyframeLinker;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;

/** Matches each keyframe again with those that see the same things, which lengthens tracks and triangulates more. */
record Relinking(Work work) {
    /** Matching runs so many keyframes ahead, on other threads. */
    private static final int AHEAD = 4;

    private record Pair(
            KeyframeFeatures from, KeyframeFeatures to, double sceneRange, RunContext.Job<Matches> matches) {}

    /** Only within one piece of a map: beyond a firewall, landmarks do not fit together. */
    boolean run(int[] pieceOf) {
        MapStore store = work.store();
        KeyframeLinker linker = new KeyframeLinker(store);
        Overlaps overlaps = work.overlaps();
        Deque<List<Pair>> started = new ArrayDeque<>();
        return work.forEach("linking keyframes", store.keyframeCount() + AHEAD, keyframe -> {
            started.add(
                    keyframe >= store.keyframeCount()
                            ? List.of()
                            : partners(keyframe, overlaps, pieceOf).stream()
                                    .map(other -> {
                                        KeyframeFeatures from = KeyframeFeatures.of(store, other);
                                        KeyframeFeatures to = KeyframeFeatures.of(store, keyframe);
                                        double range = overlaps.sceneRange(other);
                                        return new Pair(
                                                from,
                                                to,
                                                range,
                                                work.context()
                                                        .start(
                                                                "refineMatching",
                                                                linker.search(from, to, work.matcher(), range)));
                                    })
                                    .toList());
            if (started.size() > AHEAD) {
                started.remove()
                        .forEach(pair -> linker.fuse(
                                pair.from(), pair.to(), pair.matches().join(), pair.sceneRange()));
            }
        });
    }

    /** Those with the most to gain: much in view, and little of it shared yet. */
    private List<Integer> partners(int keyframe, Overlaps overlaps, int[] pieceOf) {
        Map<Integer, Integer> shared = Covisibility.of(work.store(), keyframe);
        double own = Math.max(1, Overlaps.landmarksOf(work.store(), keyframe).length);
        return overlaps.before(keyframe, Overlaps.Likeness.CLOSE).stream()
                .filter(overlap ->
                        pieceOf[overlap.keyframe()] == pieceOf[keyframe] && shared.containsKey(overlap.keyframe()))
                .sorted(Comparator.comparingDouble(
                        overlap -> shared.getOrDefault(overlap.keyframe(), 0) / own - overlap.share()))
                .limit(work.options().partners())
                .map(Overlaps.Overlap::keyframe)
                .toList();
    }
}
