package dev.loupe.scale;

import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.toolkit.loop.MapGraph;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Replaces the steps that a run has made in its maps' scale by one smooth course through all the road's estimates. */
record FinalScale(MapStore store, Optimizer optimizer) {
    /** With fewer, one wrong estimate could decide the scale of a stretch, so it keeps the one that it has. */
    private static final int MIN_VOTES = 15;

    /** The keyframes before {@code firstKeyframe} come from a saved map, and keep their scale. */
    void smooth(List<RoadSurvey.Vote> votes, int firstKeyframe) {
        Map<Integer, List<RoadSurvey.Vote>> votesAt =
                votes.stream().collect(Collectors.groupingBy(RoadSurvey.Vote::keyframe));
        Map<Integer, Map<Integer, Double>> scalesByMap = new TreeMap<>();
        int first = firstKeyframe;
        for (int last = first; last < store.keyframeCount(); last++) {
            if (!handsOnItsUnit(last)) {
                if (store.isMetric(first)) {
                    scalesByMap
                            .computeIfAbsent(store.mapOf(first), map -> new TreeMap<>())
                            .putAll(course(first, last, votesAt));
                }
                first = last + 1;
            }
        }
        scalesByMap.values().removeIf(Map::isEmpty);
        scalesByMap.forEach((map, scales) -> MapGraph.resize(store, map, optimizer, scales));
    }

    /** Not so where a new map began, or where the tracker went back to an older keyframe. */
    private boolean handsOnItsUnit(int keyframe) {
        return store.links(keyframe).stream()
                .anyMatch(link -> link.b() == keyframe + 1
                        && (link.kind() == Link.Kind.TRACKED || link.kind() == Link.Kind.FIREWALL));
    }

    private Map<Integer, Double> course(int first, int last, Map<Integer, List<RoadSurvey.Vote>> votesAt) {
        List<double[]> logarithms = IntStream.rangeClosed(first, last)
                .mapToObj(keyframe -> votesAt.getOrDefault(keyframe, List.of()).stream()
                        .mapToDouble(vote -> Math.log(vote.metresPerUnit()))
                        .toArray())
                .toList();
        if (logarithms.stream().mapToInt(own -> own.length).sum() < MIN_VOTES) {
            return Map.of();
        }
        double[] course = ScaleSmoother.solve(
                logarithms, ScaleSmoother.wander(store, first, last, ScaleSmoother.WANDER), OptionalDouble.empty());
        return IntStream.rangeClosed(first, last)
                .boxed()
                .collect(Collectors.toMap(keyframe -> keyframe, keyframe -> Math.exp(course[keyframe - first])));
    }
}
