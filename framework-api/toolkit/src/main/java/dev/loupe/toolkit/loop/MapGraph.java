package dev.loupe.toolkit.loop;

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
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

    private MapGraph() {}

    /**
     * Moves an adjusted map's scale towards measured ones, smoothly and with its loops held closed.
     *
     * @param worldScales the scale that some keyframes should have, each uncertain by the share {@code sigma}
     */
    public static void holdScales(
            MapStore store, int map, Optimizer optimizer, Map<Integer, Double> worldScales, IntToDoubleFunction sigma) {
        int[] members = store.members(map);
        PoseGraph graph = adjustedGraph(store, members, 1);
        List<Similarity> poses = List.copyOf(graph.nodes());
        int world = graph.addNode(Similarity.IDENTITY, true);
        double firm = 1 / (TURN_SIGMA_RADIANS * TURN_SIGMA_RADIANS);
        graph.addEdge(world, 0, poses.get(0), CommonOps_DDRM.diag(firm, firm, firm, firm, firm, firm, 0).data);
        worldScales.forEach((keyframe, scale) -> {
            int node = Arrays.binarySearch(members, keyframe);
            graph.addEdge(
                    world,
                    node,
                    poses.get(node).withScale(scale),
                    CommonOps_DDRM.diag(0, 0, 0, 0, 0, 0, Math.pow(sigma.applyAsDouble(keyframe), -2)).data);
        });
        reposition(
                store,
                members,
                optimizer
                        .solve(graph, SolverSettings.steps(DEFAULT_MAX_STEPS).withTolerance(1e-4))
                        .nodes());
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
        int[] members = store.members(map);
        PoseGraph graph = adjustedGraph(store, members, drift);
        int world = graph.addNode(Similarity.IDENTITY, true);
        // Positions along a straight track would leave the roll about it free.
        double turn = 1 / (WORLD_TURN_SIGMA_RADIANS * WORLD_TURN_SIGMA_RADIANS);
        graph.addEdge(world, 0, graph.nodes().get(0), CommonOps_DDRM.diag(0, 0, 0, turn, turn, turn, 0).data);
        for (Anchor anchor : anchors) {
            double across = Math.pow(anchor.horizontalSigma(), -2);
            graph.addEdge(
                    world,
                    Arrays.binarySearch(members, anchor.keyframe()),
                    new Similarity(Rotation.IDENTITY, anchor.position(), 1),
                    CommonOps_DDRM.diag(across, across, Math.pow(anchor.verticalSigma(), -2), 0, 0, 0, 0).data);
        }
        return byKeyframe(
                members,
                optimizer
                        .solve(
                                graph,
                                SolverSettings.steps(MAX_DEFORMING_STEPS)
                                        .withTolerance(1e-3)
                                        .withMethod(SolverSettings.Method.DOG_LEG))
                        .nodes());
    }

    /** With no node fixed. */
    private static PoseGraph adjustedGraph(MapStore store, int[] members, double drift) {
        List<Link> links = links(store, members);
        BitSet inLoop = keyframesInLoops(store, links);
        return graph(
                PoseGraph.Group.SIM3,
                members,
                Arrays.stream(members).mapToObj(store::worldFromKeyframe).toList(),
                links,
                1,
                link -> drift * (inLoop.get(link.a()) && inLoop.get(link.b()) ? ADJUSTED_LOOP_ERROR_SHARE : 1),
                false);
    }

    /** Those on the tracked way round a loop, or on a cycle of joins. A single join closes nothing. */
    private static BitSet keyframesInLoops(MapView map, List<Link> links) {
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

    private static List<Link> links(MapStore store, int[] members) {
        return Arrays.stream(members)
                .boxed()
                .flatMap(keyframe -> store.links(keyframe).stream().filter(link -> link.a() == keyframe))
                .toList();
    }

    private static void reposition(MapStore store, int[] members, List<Similarity> nodes) {
        store.reposition(byKeyframe(members, nodes));
    }

    private static Map<Integer, Similarity> byKeyframe(int[] members, List<Similarity> nodes) {
        Map<Integer, Similarity> poses = new TreeMap<>();
        IntStream.range(0, members.length).forEach(i -> poses.put(members[i], nodes.get(i)));
        return poses;
    }

    /** Gives some keyframes other world scales. The steps from them grow alike, and the map's loops stay closed. */
    public static void resize(MapStore store, int map, Optimizer optimizer, Map<Integer, Double> worldScales) {
        store.reposition(
                relaxation(store, map, List.of(), worldScales, optimizer, DEFAULT_MAX_STEPS, PoseGraph.Group.SE3)
                        .get());
    }

    /**
     * Reads the map now, and gives the work that finds its relaxed poses, which may run on any thread.
     *
     * @param more links that the store does not have yet
     */
    static Supplier<Map<Integer, Similarity>> relaxation(
            MapStore store,
            int map,
            List<Link> more,
            Map<Integer, Double> worldScales,
            Optimizer optimizer,
            int steps,
            PoseGraph.Group group) {
        int[] members = store.members(map);
        List<Link> links =
                Stream.concat(links(store, members).stream(), more.stream()).toList();

        SolverSettings settings = SolverSettings.steps(steps).withTolerance(1e-4);
        List<Similarity> drifted = Arrays.stream(members)
                .mapToObj(keyframe -> {
                    Similarity pose = store.worldFromKeyframe(keyframe);
                    return pose.withScale(worldScales.getOrDefault(keyframe, pose.scale()));
                })
                .toList();
        return () -> {
            // Headings and scales alone are nearly a linear problem. Solving it first keeps a long loop from stalling.
            List<Similarity> turned = optimizer
                    .solve(graph(group, members, drifted, links, LOOSE_SHIFT_FACTOR, link -> 1, true), settings)
                    .nodes();
            return byKeyframe(
                    members,
                    optimizer
                            .solve(graph(group, members, turned, links, 1, link -> 1, true), settings)
                            .nodes());
        };
    }

    private static PoseGraph graph(
            PoseGraph.Group group,
            int[] members,
            List<Similarity> poses,
            List<Link> links,
            double looseness,
            ToDoubleFunction<Link> errorShare,
            boolean holdFirst) {
        PoseGraph graph = new PoseGraph(group);
        IntStream.range(0, members.length).forEach(i -> graph.addNode(poses.get(i), holdFirst && i == 0));
        double usualLength =
                Quantiles.median(links.stream().mapToDouble(MapGraph::length).toArray());
        for (Link link : links) {
            double shift = looseness * SHIFT_SIGMA_PER_LENGTH * Math.max(length(link), usualLength);
            graph.addEdge(
                    Arrays.binarySearch(members, link.a()),
                    Arrays.binarySearch(members, link.b()),
                    link.aFromB(),
                    information(group, shift, link.aFromB().rotation().angle(), errorShare.applyAsDouble(link)));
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
        return CommonOps_DDRM.diag(Arrays.stream(sigmas, 0, group.dimension())
                        .map(sigma -> 1 / (errorShare * sigma * errorShare * sigma))
                        .toArray())
                .data;
    }
}
