package dev.loupe.refinement;

import dev.loupe.api.map.MapStore;
import dev.loupe.toolkit.mapping.Covisibility;
import dev.loupe.toolkit.mapping.KeyframeFeatures;
import dev.loupe.toolkit.mapping.KeyframeLinker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Matches each keyframe again with those that see the same things, which lengthens tracks and triangulates more. */
final class Relinking {
    /** Matching runs ahead on other threads. */
    private static final int KEYFRAMES_AHEAD = 4;

    private final RefinementContext context;
    private final MapStore store;
    private final KeyframeLinker linker;
    private final Overlaps overlaps;
    private final int[] pieceOf;

    Relinking(RefinementContext context) {
        this.context = context;
        store = context.store();
        linker = new KeyframeLinker(store);
        overlaps = new Overlaps(context);
        pieceOf = new Pieces(store).firstKeyframes();
    }

    void run() {
        context.forEachAhead("linking keyframes", store.keyframeCount(), KEYFRAMES_AHEAD, this::startMatching);
    }

    /** Returns the work that takes the matches into the map. */
    private Runnable startMatching(int keyframe) {
        List<Runnable> fusions = new ArrayList<>();
        KeyframeFeatures to = KeyframeFeatures.of(store, keyframe);
        for (int other : partners(keyframe)) {
            KeyframeFeatures from = KeyframeFeatures.of(store, other);
            double range = overlaps.sceneRange(other);
            var matches = context.run().start("refineMatching", linker.search(from, to, context.matcher(), range));
            fusions.add(() -> linker.fuse(from, to, matches.join(), range));
        }
        return () -> fusions.forEach(Runnable::run);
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
