package dev.loupe.refinement;

import dev.loupe.api.map.MapView;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.toolkit.loop.JoinRule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One place that two maps share: the revisits of neighbouring keyframes that agree, the best measured first. */
record Join(List<Revisit> revisits) {
    /** The size of a place. Over more keyframes, drift would make true revisits disagree. */
    static final int MAX_KEYFRAMES = 25;

    /** Groups revisits by their places. A join of a single revisit is not confirmed. */
    static List<Join> group(List<Revisit> revisits, MapView map) {
        JoinRule rule = new JoinRule(map);
        List<Revisit> bestFirst = new ArrayList<>(revisits);
        bestFirst.sort(Comparator.comparingInt(revisit -> -revisit.landmarks().length));
        List<Join> joins = new ArrayList<>();
        Map<Integer, List<Join>> joinsNear = new HashMap<>();
        for (Revisit revisit : bestFirst) {
            Join found = null;
            for (Join join : joinsNear.getOrDefault(revisit.keyframe(), List.of())) {
                if (found == null && join.revisits.stream().anyMatch(other -> rule.agree(revisit, other))) {
                    found = join;
                }
            }
            if (found == null) {
                found = new Join(new ArrayList<>());
                joins.add(found);
                for (int keyframe : map.neighbourhood(revisit.keyframe(), MAX_KEYFRAMES)) {
                    joinsNear.computeIfAbsent(keyframe, id -> new ArrayList<>()).add(found);
                }
            }
            found.revisits.add(revisit);
        }
        return joins;
    }

    boolean isConfirmed() {
        return revisits.size() > 1;
    }

    Revisit best() {
        return revisits.get(0);
    }

    /** How many landmarks speak for it. */
    int support() {
        return revisits.stream().mapToInt(revisit -> revisit.landmarks().length).sum();
    }
}
