package dev.loupe.loops;

import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.optimize.SolverSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.dense.row.CommonOps_DDRM;

/** One map's links as a Sim(3) pose graph, which spreads a loop's error, scale drift included, along the loop. */
final class MapGraph {
    /** The expected error of one link. Only their proportions matter: one camera's scale drifts far more than its heading. */
    private static final double SHIFT_SHARE = 0.02;

    private static final double TURN = Math.toRadians(0.02);
    private static final double LOG_SCALE = 0.005;

    private MapGraph() {}

    static void relax(MapStore store, int map, Optimizer optimizer, int steps) {
        int[] members = IntStream.range(map, store.keyframeCount())
                .filter(keyframe -> store.mapOf(keyframe) == map)
                .toArray();
        PoseGraph graph = new PoseGraph(PoseGraph.Group.SIM3);
        List<Link> links = new ArrayList<>();
        for (int keyframe : members) {
            graph.addNode(store.worldFromKeyframe(keyframe), keyframe == map);
            store.links(keyframe).stream().filter(link -> link.a() == keyframe).forEach(links::add);
        }
        double usualLength =
                Quantiles.median(links.stream().mapToDouble(MapGraph::length).toArray());
        for (Link link : links) {
            double shift = SHIFT_SHARE * Math.max(length(link), usualLength);
            graph.addEdge(
                    Arrays.binarySearch(members, link.a()),
                    Arrays.binarySearch(members, link.b()),
                    link.aFromB(),
                    information(shift));
        }
        List<Similarity> relaxed = optimizer
                .solve(graph, SolverSettings.steps(steps).withTolerance(1e-4))
                .nodes();
        Map<Integer, Similarity> poses = new TreeMap<>();
        IntStream.range(0, members.length).forEach(i -> poses.put(members[i], relaxed.get(i)));
        store.reposition(poses);
    }

    /** In the unit of the link's second keyframe, as an edge's error is. */
    private static double length(Link link) {
        return Math.max(1e-9, link.aFromB().translation().norm() / link.aFromB().scale());
    }

    private static double[] information(double shift) {
        double[] sigmas = {shift, shift, shift, TURN, TURN, TURN, LOG_SCALE};
        return CommonOps_DDRM.diag(
                        Arrays.stream(sigmas).map(sigma -> 1 / (sigma * sigma)).toArray())
                .data;
    }
}
