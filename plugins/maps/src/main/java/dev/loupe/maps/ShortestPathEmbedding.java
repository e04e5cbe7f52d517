package dev.loupe.maps;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntObjectHashMap;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Similarity;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;

/**
 * A breadth-first search weighted by distance, which embeds each keyframe that it reaches in the frame of the first,
 * by chaining the links of the shortest path. It goes only as far as it is asked to.
 */
final class ShortestPathEmbedding {
    private record Reached(int keyframe, double distance, Similarity startFromKeyframe) {}

    private final KeyframeGraph graph;
    private final PriorityQueue<Reached> frontier = new PriorityQueue<>(
            Comparator.comparingDouble(Reached::distance).thenComparingInt(reached -> -reached.keyframe()));
    private final IntObjectHashMap<Similarity> embedded = new IntObjectHashMap<>();
    private final IntArrayList order = new IntArrayList();

    private final double firewallLength;
    private int inside;

    /** With {@code firewallsLast}, all that can be reached without crossing a firewall comes first. */
    ShortestPathEmbedding(KeyframeGraph graph, int start, boolean firewallsLast) {
        firewallLength = firewallsLast ? Double.POSITIVE_INFINITY : 0;
        this.graph = graph;
        frontier.add(new Reached(start, 0, Similarity.IDENTITY));
    }

    /** The {@code n}th nearest keyframe, or NONE if the map is smaller. */
    int nth(int n) {
        while (order.size() <= n && !frontier.isEmpty()) {
            advance();
        }
        return n < order.size() ? order.get(n) : MapView.NONE;
    }

    /** Like {@link #nth}, but NONE from the first keyframe that lies beyond a firewall. */
    int nthInside(int n) {
        int keyframe = nth(n);
        return n < inside ? keyframe : MapView.NONE;
    }

    int[] nearest(int count) {
        nth(count - 1);
        return Arrays.copyOf(order.buffer, Math.min(count, order.size()));
    }

    Similarity startFrom(int keyframe) {
        while (!embedded.containsKey(keyframe)) {
            advance();
        }
        return embedded.get(keyframe);
    }

    private void advance() {
        Reached next = frontier.remove();
        if (embedded.containsKey(next.keyframe())) {
            return;
        }
        embedded.put(next.keyframe(), next.startFromKeyframe());
        order.add(next.keyframe());
        inside += Double.isFinite(next.distance()) ? 1 : 0;
        for (int id : graph.linkIds(next.keyframe())) {
            Link link = graph.link(id);
            int other = link.other(next.keyframe());
            if (!embedded.containsKey(other)) {
                Similarity pose = next.startFromKeyframe().times(link.into(next.keyframe()));
                double length =
                        pose.translation().distanceTo(next.startFromKeyframe().translation());
                double detour = link.kind() == Link.Kind.FIREWALL ? firewallLength : 0;
                frontier.add(new Reached(other, next.distance() + length + detour, pose));
            }
        }
    }
}
