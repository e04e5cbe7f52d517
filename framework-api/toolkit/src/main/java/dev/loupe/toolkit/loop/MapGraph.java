package dev.loupe.toolkit.loop;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.optimize.SolverSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.dense.row.CommonOps_DDRM;

/** One map's links as a pose graph, which spreads a correction of its scale or its positions along them. */
public final class MapGraph {
    static final int DEFAULT_MAX_STEPS = 30;
    private static final int MAX_DEFORMING_STEPS = 20;

    // The expected errors of one link. Only their proportions matter: scale drifts far more than heading.
    private static final double SHIFT_SIGMA_PER_LENGTH = 0.02;
    private static final double TURN_SIGMA_RADIANS = Math.toRadians(0.02);
    private static final double LOG_SCALE_SIGMA = 0.002;

    /** Scale slips in turns, where points sweep across the lens and its errors distort their ranges. */
    private static final double LOG_SCALE_SIGMA_PER_ROOT_RADIAN = 0.06;

    /** With their sigmas multiplied by this, positions no longer distort headings and scales. */
    private static final double LOOSE_SHIFT_FACTOR = 1e3;

    /** Round a loop that has been adjusted as a whole, the error of a link is this share of the usual one. */
    private static final double ADJUSTED_LOOP_ERROR_SHARE = 0.1;

    private static final double WORLD_TURN_SIGMA_RADIANS = Math.toRadians(3);

    private final int[] members;
    private final List<Similarity> poses = new ArrayList<>();
    private final List<Keyframe> keyframes = new ArrayList<>();
    private final List<Link> links = new ArrayList<>();

    /** Reads the map now, so that the graph can be solved on any thread. */
    MapGraph(MapView store, int map) {
        members = store.members(map);
        for (int keyframe : members) {
            poses.add(store.worldFromKeyframe(keyframe));
            keyframes.add(store.keyframe(keyframe));
            store.links(keyframe).stream().filter(link -> link.a() == keyframe).forEach(links::add);
        }
    }

    /**
     * Moves an adjusted map's scale towards measured ones, smoothly and with its loops held closed.
     *
     * @param worldScales the scale that some keyframes should have, each uncertain by the share {@code sigma}
     */
    public static void holdScales(
            MapStore store, int map, Optimizer optimizer, Map<Integer, Double> worldScales, IntToDoubleFunction sigma) {
        MapGraph own = new MapGraph(store, map);
        PoseGraph graph = own.adjusted(store, 1);
        int world = graph.addNode(Similarity.IDENTITY, true);
        double firm = 1 / (TURN_SIGMA_RADIANS * TURN_SIGMA_RADIANS);
        graph.addEdge(world, 0, own.poses.get(0), diagonal(firm, firm, firm, firm, firm, firm, 0));
        worldScales.forEach((keyframe, scale) -> {
            int node = own.nodeOf(keyframe);
            double weight = Math.pow(sigma.applyAsDouble(keyframe), -2);
            graph.addEdge(world, node, own.poses.get(node).withScale(scale), diagonal(0, 0, 0, 0, 0, 0, weight));
        });
        store.reposition(own.byKeyframe(
                optimizer.solve(graph, settings(DEFAULT_MAX_STEPS)).nodes()));
    }

    /** Where a keyframe was measured to be in a level world. A sigma may be infinite. */
    public record Anchor(int keyframe, Vec3 position, double horizontalSigma, double verticalSigma) {}

    /**
     * The keyframes' poses if an adjusted map is deformed towards measured positions. The store stays as it is.
     *
     * @param drift the error of a link, in multiples of the usual one
     */
    public static Map<Integer, Similarity> deformedTowards(
            MapStore store, int map, Optimizer optimizer, List<Anchor> anchors, double drift) {
        MapGraph own = new MapGraph(store, map);
        PoseGraph graph = own.adjusted(store, drift);
        int world = graph.addNode(Similarity.IDENTITY, true);
        // Positions along a straight track would leave the roll about it free.
        double turn = 1 / (WORLD_TURN_SIGMA_RADIANS * WORLD_TURN_SIGMA_RADIANS);
        graph.addEdge(world, 0, own.poses.get(0), diagonal(0, 0, 0, turn, turn, turn, 0));
        for (Anchor anchor : anchors) {
            double across = Math.pow(anchor.horizontalSigma(), -2);
            double[] information = diagonal(across, across, Math.pow(anchor.verticalSigma(), -2), 0, 0, 0, 0);
            Similarity place = new Similarity(Rotation.IDENTITY, anchor.position(), 1);
            graph.addEdge(world, own.nodeOf(anchor.keyframe()), place, information);
        }
        SolverSettings settings =
                SolverSettings.steps(MAX_DEFORMING_STEPS).withTolerance(1e-3).withMethod(SolverSettings.Method.DOG_LEG);
        return own.byKeyframe(optimizer.solve(graph, settings).nodes());
    }

    /** Gives some keyframes other world scales. The steps from them grow alike, and the map's loops stay closed. */
    public static void resize(MapStore store, int map, Optimizer optimizer, Map<Integer, Double> worldScales) {
        MapGraph own = new MapGraph(store, map);
        for (int node = 0; node < own.members.length; node++) {
            Similarity pose = own.poses.get(node);
            own.poses.set(node, pose.withScale(worldScales.getOrDefault(own.members[node], pose.scale())));
        }
        store.reposition(own.relax(optimizer, DEFAULT_MAX_STEPS, PoseGraph.Group.SE3));
    }

    /** Adds a link that the store does not have yet. */
    void add(Link link) {
        links.add(link);
    }

    /** The world poses that fit the links best. The first keyframe stays. */
    Map<Integer, Similarity> relax(Optimizer optimizer, int steps, PoseGraph.Group group) {
        // Headings and scales alone are nearly a linear problem. Solving it first keeps a long loop from stalling.
        PoseGraph loose = graph(group, poses, LOOSE_SHIFT_FACTOR, link -> 1, true);
        List<Similarity> turned = optimizer.solve(loose, settings(steps)).nodes();
        PoseGraph whole = graph(group, turned, 1, link -> 1, true);
        return byKeyframe(optimizer.solve(whole, settings(steps)).nodes());
    }

    private static SolverSettings settings(int steps) {
        return SolverSettings.steps(steps).withTolerance(1e-4);
    }

    /** With no node fixed. */
    private PoseGraph adjusted(MapView map, double drift) {
        BitSet inLoop = keyframesInLoops(map);
        ToDoubleFunction<Link> errorShare =
                link -> drift * (inLoop.get(link.a()) && inLoop.get(link.b()) ? ADJUSTED_LOOP_ERROR_SHARE : 1);
        return graph(PoseGraph.Group.SIM3, poses, 1, errorShare, false);
    }

    /** Those on the tracked way round a loop, or on a cycle of joins. A single join closes nothing. */
    private BitSet keyframesInLoops(MapView map) {
        LinkPaths paths = new LinkPaths(map);
        BitSet inLoop = new BitSet();
        for (Link loop : links) {
            if (loop.kind() != Link.Kind.LOOP) {
                continue;
            }
            LinkPaths.Path round = paths.shortest(loop.a(), loop.b(), LinkPaths::isTracked);
            if (round == null) {
                round = paths.shortest(
                        loop.a(), loop.b(), link -> link.kind() != Link.Kind.COVISIBLE && !link.equals(loop));
            }
            if (round != null) {
                inLoop.or(round.keyframes());
            }
        }
        return inLoop;
    }

    private int nodeOf(int keyframe) {
        return Arrays.binarySearch(members, keyframe);
    }

    private Map<Integer, Similarity> byKeyframe(List<Similarity> nodes) {
        Map<Integer, Similarity> found = new TreeMap<>();
        IntStream.range(0, members.length).forEach(i -> found.put(members[i], nodes.get(i)));
        return found;
    }

    private PoseGraph graph(
            PoseGraph.Group group,
            List<Similarity> start,
            double looseness,
            ToDoubleFunction<Link> errorShare,
            boolean holdFirst) {
        PoseGraph graph = new PoseGraph(group);
        IntStream.range(0, members.length).forEach(i -> graph.addNode(start.get(i), holdFirst && i == 0));
        // Loose positions would follow any measurement of them.
        for (int node = 0; looseness == 1 && node < members.length; node++) {
            graph.setKeyframe(node, keyframes.get(node));
        }
        double usualLength =
                Quantiles.median(links.stream().mapToDouble(MapGraph::length).toArray());
        for (Link link : links) {
            double shift = looseness * SHIFT_SIGMA_PER_LENGTH * Math.max(length(link), usualLength);
            double turned = link.aFromB().rotation().angle();
            double[] information = information(group, shift, turned, errorShare.applyAsDouble(link));
            graph.addEdge(nodeOf(link.a()), nodeOf(link.b()), link.aFromB(), information);
        }
        return graph;
    }

    /** In the unit of the link's second keyframe, as an edge's error is. */
    private static double length(Link link) {
        return Math.max(1e-9, link.aFromB().translation().norm() / link.aFromB().scale());
    }

    private static double[] information(PoseGraph.Group group, double shift, double turned, double errorShare) {
        double logScale = Math.hypot(LOG_SCALE_SIGMA, LOG_SCALE_SIGMA_PER_ROOT_RADIAN * Math.sqrt(turned));
        double[] sigmas = {shift, shift, shift, TURN_SIGMA_RADIANS, TURN_SIGMA_RADIANS, TURN_SIGMA_RADIANS, logScale};
        double[] weights = new double[group.dimension()];
        Arrays.setAll(weights, i -> 1 / (errorShare * sigmas[i] * errorShare * sigmas[i]));
        return diagonal(weights);
    }

    private static double[] diagonal(double... weights) {
        return CommonOps_DDRM.diag(weights).data;
    }
}
