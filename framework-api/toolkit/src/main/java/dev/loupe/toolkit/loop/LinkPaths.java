package dev.loupe.toolkit.loop;

import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Shortest paths along a map's links, and across joins that are not linked yet: Dijkstra's algorithm. */
final class LinkPaths {
    /**
     * A way from one keyframe to another.
     *
     * @param length in the unit of the first keyframe
     * @param keyframes those on the way, with its ends
     * @param crossed the assumed joins on the way
     */
    record Path(Similarity startFromEnd, double length, BitSet keyframes, List<Revisit> crossed) {}

    private record Reached(
            int keyframe,
            double length,
            Similarity startFromWorld,
            @Nullable Reached previous,
            @Nullable Revisit join) {}

    private final MapView map;
    private final Map<Integer, List<Revisit>> assumedAt = new HashMap<>();

    LinkPaths(MapView map) {
        this.map = map;
    }

    /** A firewall stands where a tracked link was. */
    static boolean isTracked(Link link) {
        return link.kind() == Link.Kind.TRACKED || link.kind() == Link.Kind.FIREWALL;
    }

    void assume(Revisit join) {
        assumedAt.computeIfAbsent(join.keyframe(), id -> new ArrayList<>()).add(join);
        assumedAt.computeIfAbsent(join.matched(), id -> new ArrayList<>()).add(join);
    }

    /** Null if nothing connects the two. */
    @Nullable
    Path shortest(int start, int end, Predicate<Link> usable) {
        if (assumedAt.isEmpty() && map.mapOf(start) != map.mapOf(end)) {
            return null;
        }
        BitSet visited = new BitSet();
        Queue<Reached> open = new PriorityQueue<>(Comparator.comparingDouble(Reached::length));
        open.add(new Reached(start, 0, map.worldFromKeyframe(start).inverse(), null, null));
        while (!open.isEmpty()) {
            Reached here = open.remove();
            int id = here.keyframe();
            if (id == end) {
                return pathTo(here);
            }
            if (visited.get(id)) {
                continue;
            }
            visited.set(id);
            for (Link link : map.links(id)) {
                if (!visited.get(link.other(id)) && usable.test(link)) {
                    open.add(along(here, link.other(id)));
                }
            }
            for (Revisit join : assumedAt.getOrDefault(id, List.of())) {
                open.add(across(here, join));
            }
        }
        return null;
    }

    private Path pathTo(Reached end) {
        BitSet keyframes = new BitSet();
        List<Revisit> crossed = new ArrayList<>();
        for (Reached at = end; at != null; at = at.previous()) {
            keyframes.set(at.keyframe());
            if (at.join() != null) {
                crossed.add(0, at.join());
            }
        }
        return new Path(
                end.startFromWorld().times(map.worldFromKeyframe(end.keyframe())), end.length(), keyframes, crossed);
    }

    private Reached along(Reached here, int next) {
        double step = map.worldFromKeyframe(here.keyframe())
                .translation()
                .distanceTo(map.worldFromKeyframe(next).translation());
        return new Reached(
                next, here.length() + here.startFromWorld().scale() * step, here.startFromWorld(), here, null);
    }

    private Reached across(Reached here, Revisit join) {
        boolean forwards = here.keyframe() == join.matched();
        int next = forwards ? join.keyframe() : join.matched();
        Similarity startFromHere = here.startFromWorld().times(map.worldFromKeyframe(here.keyframe()));
        Similarity startFromNext = startFromHere.times(
                forwards
                        ? join.matchedFromKeyframe()
                        : join.matchedFromKeyframe().inverse());
        return new Reached(
                next,
                here.length() + startFromNext.translation().distanceTo(startFromHere.translation()),
                startFromNext.times(map.worldFromKeyframe(next).inverse()),
                here,
                join);
    }
}
