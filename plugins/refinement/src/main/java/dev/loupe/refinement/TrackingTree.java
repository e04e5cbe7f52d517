package dev.loupe.refinement;

import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapView;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Each keyframe with the one from which it was tracked. Drift grows along these links, and ids say nothing of them once
 * a tracker has gone back to an old keyframe or maps have been joined.
 */
final class TrackingTree {
    private final int[] parents;
    private final int[] depths;

    TrackingTree(MapView map) {
        parents = new int[map.keyframeCount()];
        depths = new int[parents.length];
        Arrays.fill(parents, MapView.NONE);
        for (int id = 0; id < parents.length; id++) {
            for (Link link : map.links(id)) {
                boolean tracked = link.kind() == Link.Kind.TRACKED || link.kind() == Link.Kind.FIREWALL;
                if (tracked && link.b() == id && link.a() < id && parents[id] == MapView.NONE) {
                    parents[id] = link.a();
                    depths[id] = depths[link.a()] + 1;
                }
            }
        }
    }

    /** Whether at most {@code maxLinks} tracked links lie between two keyframes. */
    boolean areWithin(int a, int b, int maxLinks) {
        int links = 0;
        while (a != b && links + Math.max(1, Math.abs(depths[a] - depths[b])) <= maxLinks) {
            if (depths[a] > depths[b]) {
                a = parents[a];
            } else if (depths[b] > 0) {
                b = parents[b];
            } else {
                return false;
            }
            links++;
        }
        return a == b;
    }

    /** Some keyframes with their parents and children. */
    BitSet withNeighbours(List<Integer> keyframes) {
        BitSet given = new BitSet();
        keyframes.forEach(given::set);
        BitSet all = (BitSet) given.clone();
        for (int id = 0; id < parents.length; id++) {
            if (parents[id] != MapView.NONE && (given.get(id) || given.get(parents[id]))) {
                all.set(id);
                all.set(parents[id]);
            }
        }
        return all;
    }
}
