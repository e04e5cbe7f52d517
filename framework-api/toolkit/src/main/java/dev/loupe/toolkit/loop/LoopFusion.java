package dev.loupe.toolkit.loop;

import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.api.telemetry.ScaleComparison;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;

/** Takes accepted revisits into the map: links them, fuses their landmarks, and spreads the drift that they show. */
public final class LoopFusion {
    private final MapStore store;
    private final Optimizer optimizer;
    private final int maxSteps;

    public LoopFusion(MapStore store, Optimizer optimizer) {
        this(store, optimizer, MapGraph.DEFAULT_MAX_STEPS);
    }

    /** With another limit on the steps of the pose graph. */
    public LoopFusion(MapStore store, Optimizer optimizer, int maxSteps) {
        this.store = store;
        this.optimizer = optimizer;
        this.maxSteps = maxSteps;
    }

    /** Joins two maps, or spreads a loop's error along the loop. */
    public Loop close(Revisit revisit) {
        return close(List.of(revisit)).get(0);
    }

    /**
     * Closes several at once, with one pose graph for each map in which they make a cycle. Where two could join the
     * same maps, the first does.
     *
     * @return a loop for each, in order
     */
    public List<Loop> close(List<Revisit> revisits) {
        BitSet measured = new BitSet();
        for (int id = 0; id < store.keyframeCount(); id++) {
            measured.set(id, store.isMetric(id));
        }
        // Joining moves a map, and the links at what is moved lose their measurements. So cycles are linked last.
        List<Link> cycles = new ArrayList<>();
        for (Link link : revisits.stream().map(this::linkOf).toList()) {
            if (store.mapOf(link.a()) == store.mapOf(link.b())) {
                cycles.add(link);
            } else {
                store.link(link);
            }
        }
        Set<Integer> strained = new TreeSet<>();
        for (Link link : cycles) {
            store.link(link);
            strained.add(store.mapOf(link.a()));
        }
        revisits.forEach(this::fuse);
        for (int map : strained) {
            relax(map, measured);
        }
        return revisits.stream().map(LoopFusion::loopOf).toList();
    }

    /**
     * The first half of closing a loop within one map. It reads the map now, and gives the work that finds the
     * keyframes' new world poses, which may run on any thread.
     */
    public Supplier<Map<Integer, Similarity>> prepare(Revisit loop) {
        MapGraph graph = new MapGraph(store, loop.keyframe());
        graph.add(linkOf(loop));
        PoseGraph.Group group = groupFor(store.isMetric(loop.keyframe()));
        return () -> graph.relax(optimizer, maxSteps, group);
    }

    /** The second half, with the poses that were {@linkplain #prepare found}. Newer keyframes follow their parents. */
    public Loop close(Revisit loop, Map<Integer, Similarity> worldFromKeyframes) {
        NavigableMap<Integer, Similarity> poses = new TreeMap<>(worldFromKeyframes);
        for (int newer = poses.lastKey() + 1; newer < store.keyframeCount(); newer++) {
            for (Link toParent : store.links(newer)) {
                Similarity parent = poses.get(toParent.a());
                if (toParent.b() == newer && parent != null) {
                    poses.putIfAbsent(newer, parent.times(toParent.aFromB()));
                }
            }
        }
        store.link(linkOf(loop));
        fuse(loop);
        store.reposition(poses);
        return loopOf(loop);
    }

    /** Links and fuses two sides of one map where they are now, and leaves their small gap to an adjustment. */
    public void tie(Revisit revisit) {
        Similarity matchedFromKeyframe =
                store.worldFromKeyframe(revisit.matched()).inverse().times(store.worldFromKeyframe(revisit.keyframe()));
        store.link(new Link(revisit.matched(), revisit.keyframe(), matchedFromKeyframe, Link.Kind.COVISIBLE));
        fuse(revisit);
    }

    /** Where only a part of the map has had its scale measured, that part keeps its place and its length. */
    private void relax(int map, BitSet measured) {
        int[] members = store.members(map);
        int[] part = Arrays.stream(members).filter(measured::get).toArray();
        Map<Integer, Similarity> poses =
                new MapGraph(store, map).relax(optimizer, maxSteps, groupFor(part.length == members.length));
        if (part.length == 0 || part.length == members.length) {
            store.reposition(poses);
            return;
        }
        Similarity before = store.worldFromKeyframe(part[0]);
        double metres = trackedLength(part);
        store.reposition(poses);
        Similarity after = store.worldFromKeyframe(part[0]);
        double scale = metres > 0 ? after.scale() * metres / trackedLength(part) : before.scale();
        store.transform(map, before.withScale(scale).times(after.inverse()));
    }

    private double trackedLength(int[] keyframes) {
        return Arrays.stream(keyframes).mapToDouble(store::trackedStep).sum();
    }

    /** A scale that was measured all along is better than a loop's, so the graph then leaves it alone. */
    private static PoseGraph.Group groupFor(boolean scaleIsMeasured) {
        return scaleIsMeasured ? PoseGraph.Group.SE3 : PoseGraph.Group.SIM3;
    }

    private Link linkOf(Revisit revisit) {
        int keyframe = revisit.keyframe();
        int matched = revisit.matched();
        Link link = new Link(matched, keyframe, revisit.matchedFromKeyframe(), Link.Kind.LOOP);
        if (store.mapOf(keyframe) != store.mapOf(matched)
                && store.isMetric(keyframe)
                && store.isMetric(matched)
                && ScaleComparison.atJoin(store, link)
                        .map(ScaleComparison::agrees)
                        .orElse(true)) {
            // Both have had their scale measured all along, which is better than one view's ranges.
            return link.withPose(link.aFromB()
                    .withScale(store.worldFromKeyframe(keyframe).scale()
                            / store.worldFromKeyframe(matched).scale()));
        }
        return link;
    }

    private static Loop loopOf(Revisit revisit) {
        return new Loop(
                Math.max(revisit.keyframe(), revisit.matched()), Math.min(revisit.keyframe(), revisit.matched()));
    }

    /** Lets the keyframe's features show the other side's landmarks. */
    private void fuse(Revisit revisit) {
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
