package dev.loupe.refinement;

import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.toolkit.mapping.Covisibility;
import dev.loupe.toolkit.mapping.KeyframeFeatures;
import dev.loupe.toolkit.mapping.KeyframeLinker;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Matches each keyframe again with those that see the same things, which lengthens tracks and triangulates more. */
final class Relinking {
    /** Matching runs ahead on other threads. */
    private static final int KEYFRAMES_AHEAD = 4;

    private record Pair(
            KeyframeFeatures from, KeyframeFeatures to, double sceneRange, RunContext.Job<Matches> matches) {}

    private final RefinementContext context;
    private final MapStore store;
    private final KeyframeLinker linker;
    private final Overlaps overlaps;
    private final int[] pieceOf;

    Relinking(RefinementContext context) {
        this.context = context;
        store = context.store();
        linker = new KeyframeLinker(store);
        overlaps = context.overlaps();
        pieceOf = new Pieces(store).firstKeyframes();
    }

    void run() {
        Deque<List<Pair>> started = new ArrayDeque<>();
        context.forEach("linking keyframes", store.keyframeCount() + KEYFRAMES_AHEAD, keyframe -> {
            started.add(keyframe < store.keyframeCount() ? startMatching(keyframe) : List.of());
            if (started.size() > KEYFRAMES_AHEAD) {
                for (Pair pair : started.remove()) {
                    linker.fuse(pair.from(), pair.to(), pair.matches().join(), pair.sceneRange());
                }
            }
        });
    }

    private List<Pair> startMatching(int keyframe) {
        List<Pair> pairs = new ArrayList<>();
        for (int other : partners(keyframe)) {
            KeyframeFeatures from = KeyframeFeatures.of(store, other);
            KeyframeFeatures to = KeyframeFeatures.of(store, keyframe);
            double range = overlaps.sceneRange(other);
            Supplier<Matches> search = linker.search(from, to, context.matcher(), range);
            pairs.add(new Pair(from, to, range, context.run().start("refineMatching", search)));
        }
        return pairs;
    }

    /** Those with much in view and little of it shared yet. Beyond a firewall, landmarks do not fit together. */
    private List<Integer> partners(int keyframe) {
        Map<Integer, Integer> shared = Covisibility.of(store, keyframe);
        double own = Math.max(1, Landmarks.featuresOf(store, keyframe).length);
        return overlaps.before(keyframe, Overlaps.Likeness.CLOSE).stream()
                .filter(overlap ->
                        pieceOf[overlap.keyframe()] == pieceOf[keyframe] && shared.containsKey(overlap.keyframe()))
                .sorted(Comparator.comparingDouble(
                        overlap -> shared.getOrDefault(overlap.keyframe(), 0) / own - overlap.share()))
                .limit(context.options().partners())
                .map(Overlaps.Overlap::keyframe)
                .toList();
    }
}
