package dev.loupe.toolkit.loop;

import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import java.util.List;

/**
 * Takes a verified revisit into the map.
 *
 * @param steps the most steps of the pose graph
 */
public record LoopFusion(MapStore store, Optimizer optimizer, int steps) {
    /** Joins two maps, or spreads a loop's error along the loop. */
    public Loop close(Revisit revisit) {
        boolean oneMap = store.mapOf(revisit.keyframe()) == store.mapOf(revisit.matched());
        store.link(linkOf(revisit));
        fuse(revisit);
        if (oneMap) {
            store.reposition(MapGraph.relaxation(store, store.mapOf(revisit.keyframe()), List.of(), optimizer, steps)
                    .get());
        }
        return new Loop(revisit.keyframe(), revisit.matched());
    }

    public Link linkOf(Revisit revisit) {
        Similarity measured = revisit.matchedFromKeyframe();
        if (store.mapOf(revisit.keyframe()) != store.mapOf(revisit.matched())
                && store.isMetric(revisit.keyframe())
                && store.isMetric(revisit.matched())) {
            // Both have had their scale measured all along, which is better than one view's ranges.
            measured = measured.withScale(
                    store.worldFromKeyframe(revisit.keyframe()).scale()
                            / store.worldFromKeyframe(revisit.matched()).scale());
        }
        return new Link(revisit.matched(), revisit.keyframe(), measured, Link.Kind.LOOP);
    }

    /** Links and fuses the two sides where they are now. */
    public void tie(Revisit revisit) {
        store.link(new Link(
                revisit.matched(),
                revisit.keyframe(),
                store.worldFromKeyframe(revisit.matched()).inverse().times(store.worldFromKeyframe(revisit.keyframe())),
                Link.Kind.COVISIBLE));
        fuse(revisit);
    }

    /** Lets the keyframe's features show the other side's landmarks, and moves nothing. */
    public void fuse(Revisit revisit) {
        for (int i = 0; i < revisit.landmarks().length; i++) {
            int old = revisit.landmarks()[i];
            int own = store.landmarkAt(revisit.keyframe(), revisit.features()[i]);
            if (!store.hasLandmark(old)) {
                continue;
            }
            if (own == MapView.NONE) {
                store.observe(old, revisit.keyframe(), revisit.features()[i]);
            } else {
                store.mergeLandmarks(old, own);
            }
        }
    }
}
