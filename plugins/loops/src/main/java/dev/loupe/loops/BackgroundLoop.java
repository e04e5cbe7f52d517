package dev.loupe.loops;

import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.toolkit.loop.LoopFusion;
import dev.loupe.toolkit.loop.MapGraph;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;

/** A loop within one map whose pose graph is solved beside the frame loop. The map stays as it is until then. */
final class BackgroundLoop {
    /** With one thread a job runs only when it is joined, so it is joined after so many keyframes at the latest. */
    private static final int LONGEST_WAIT = 15;

    /** The solution would undo a correction of the scale by more than this share. */
    private static final double RESCALED = 0.05;

    private final LoopFusion fusion;
    private final MapStore store;
    private final Revisit revisit;
    private final Link link;
    private final double scale;
    private final RunContext.Job<Map<Integer, Similarity>> solution;
    private volatile boolean solved;

    BackgroundLoop(LoopFusion fusion, Revisit revisit, RunContext context) {
        this.fusion = fusion;
        this.revisit = revisit;
        store = fusion.store();
        link = fusion.linkOf(revisit);
        scale = store.worldFromKeyframe(revisit.keyframe()).scale();
        Supplier<Map<Integer, Similarity>> relaxation = MapGraph.relaxation(
                store, store.mapOf(revisit.keyframe()), List.of(link), fusion.optimizer(), fusion.steps());
        solution = context.start("loopGraph", () -> {
            Map<Integer, Similarity> poses = relaxation.get();
            solved = true;
            return poses;
        });
    }

    boolean isDue(int keyframe) {
        return solved || keyframe > revisit.keyframe() + LONGEST_WAIT;
    }

    /** Closes the loop, unless the map has been given another scale meanwhile. Later keyframes follow their parents. */
    Optional<Loop> close() {
        NavigableMap<Integer, Similarity> poses = new TreeMap<>(solution.join());
        if (Math.abs(store.worldFromKeyframe(revisit.keyframe()).scale() / scale - 1) > RESCALED) {
            return Optional.empty();
        }
        for (int later = poses.lastKey() + 1; later < store.keyframeCount(); later++) {
            for (Link toParent : store.links(later)) {
                Similarity parent = poses.get(toParent.a());
                if (toParent.b() == later && parent != null) {
                    poses.putIfAbsent(later, parent.times(toParent.aFromB()));
                }
            }
        }
        store.link(link);
        fusion.fuse(revisit);
        store.reposition(poses);
        return Optional.of(new Loop(revisit.keyframe(), revisit.matched()));
    }
}
