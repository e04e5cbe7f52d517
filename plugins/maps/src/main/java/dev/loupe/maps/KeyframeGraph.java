package dev.loupe.maps;

import com.carrotsearch.hppc.IntArrayList;
import dev.loupe.api.map.Link;
import dev.loupe.api.math.Similarity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.PriorityQueue;

/** Keyframes as nodes, and their links, numbered from 0 as added. */
final class KeyframeGraph {
    /** From one keyframe to the next. */
    record Step(int from, int to) {}

    private final List<Link> links = new ArrayList<>();
    private final List<IntArrayList> linksAt = new ArrayList<>();
    private final IntArrayList mapOf = new IntArrayList();

    void addNode(int map) {
        linksAt.add(new IntArrayList(2));
        mapOf.add(map);
    }

    int add(Link link) {
        linksAt.get(link.a()).add(links.size());
        linksAt.get(link.b()).add(links.size());
        links.add(link);
        return links.size() - 1;
    }

    Link link(int id) {
        return links.get(id);
    }

    void set(int id, Similarity aFromB) {
        links.set(id, links.get(id).withPose(aFromB));
    }

    void makeFirewall(int id) {
        Link old = links.get(id);
        links.set(id, new Link(old.a(), old.b(), old.aFromB(), Link.Kind.FIREWALL));
    }

    int[] linkIds(int keyframe) {
        return linksAt.get(keyframe).toArray();
    }

    /** The links that end at any of some keyframes, each once. */
    int[] linkIds(Collection<Integer> keyframes) {
        return keyframes.stream()
                .flatMapToInt(k -> Arrays.stream(linkIds(k)))
                .distinct()
                .toArray();
    }

    int mapOf(int keyframe) {
        return mapOf.get(keyframe);
    }

    /**
     * The steps that reach some keyframes of one map from the rest of it, by the oldest links: those of the tracking,
     * and the joins. If there is no rest, the first step leads from the first keyframe to itself.
     */
    List<Step> spanningTree(int[] keyframes) {
        BitSet open = new BitSet();
        Arrays.stream(keyframes).forEach(open::set);
        List<Step> steps = new ArrayList<>();
        if (keyframes[0] == mapOf(keyframes[0])) {
            steps.add(new Step(keyframes[0], keyframes[0]));
            open.clear(keyframes[0]);
        }
        PriorityQueue<Integer> frontier = new PriorityQueue<>();
        for (int keyframe : keyframes) {
            for (int id : linkIds(keyframe)) {
                if (!open.get(links.get(id).other(keyframe))) {
                    frontier.add(id);
                }
            }
        }
        while (!frontier.isEmpty()) {
            Link link = links.get(frontier.remove());
            int reached = open.get(link.a()) ? link.a() : link.b();
            if (open.get(reached)) {
                open.clear(reached);
                steps.add(new Step(link.other(reached), reached));
                Arrays.stream(linkIds(reached)).forEach(frontier::add);
            }
        }
        return steps;
    }

    void relabel(int map, int into) {
        for (int keyframe = map; keyframe < mapOf.size(); keyframe++) {
            if (mapOf(keyframe) == map) {
                mapOf.set(keyframe, into);
            }
        }
    }
}
