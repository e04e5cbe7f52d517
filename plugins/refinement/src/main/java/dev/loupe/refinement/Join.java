package dev.loupe.refinement;

import dev.loupe.api.map.MapView;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.toolkit.loop.Drift;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** One place that two maps share: the revisits of neighbouring keyframes that agree, the best measured first. */
record Join(List<Revisit> revisits) {
    /** Over more keyframes, drift would make true revisits disagree. */
    private static final int SPAN = 12;

    /** A revisit that no other one confirms is left out. */
    static List<Join> allOf(List<Revisit> revisits, MapView map) {
        List<List<Revisit>> groups = new ArrayList<>();
        NavigableMap<Integer, List<List<Revisit>>> byKeyframe = new TreeMap<>();
        for (Revisit revisit : revisits.stream()
                .sorted(Comparator.comparingInt(each -> -each.landmarks().length))
                .toList()) {
            byKeyframe.subMap(revisit.keyframe() - SPAN, revisit.keyframe() + SPAN + 1).values().stream()
                    .flatMap(List::stream)
                    .filter(group -> group.stream().anyMatch(other -> Drift.agree(revisit, other, map)))
                    .findFirst()
                    .orElseGet(() -> {
                        List<Revisit> group = new ArrayList<>();
                        groups.add(group);
                        byKeyframe
                                .computeIfAbsent(revisit.keyframe(), any -> new ArrayList<>())
                                .add(group);
                        return group;
                    })
                    .add(revisit);
        }
        return groups.stream().filter(group -> group.size() > 1).map(Join::new).toList();
    }

    Revisit best() {
        return revisits.get(0);
    }

    /** How many landmarks speak for it. */
    int support() {
        return revisits.stream().mapToInt(revisit -> revisit.landmarks().length).sum();
    }
}
