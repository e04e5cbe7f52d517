package dev.loupe.maps;

import com.carrotsearch.hppc.IntArrayList;
import dev.loupe.api.map.Link;
import dev.loupe.api.math.Similarity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/** Keyframes as nodes, and their links, numbered from 0 as added. */
final class KeyframeGraph {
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
        Link old = links.get(id);
        links.set(id, new Link(old.a(), old.b(), aFromB, old.kind()));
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

    int[] members(int map) {
        return IntStream.range(map, mapOf.size())
                .filter(keyframe -> mapOf(keyframe) == map)
                .toArray();
    }

    void relabel(int map, int into) {
        Arrays.stream(members(map)).forEach(keyframe -> mapOf.set(keyframe, into));
    }
}
