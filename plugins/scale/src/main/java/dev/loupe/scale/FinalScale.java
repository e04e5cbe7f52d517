package dev.loupe.scale;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.toolkit.loop.MapGraph;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Replaces the steps that a run has made in its maps' scale by one smooth course through all the road's estimates. */
record FinalScale(MapStore store, Optimizer optimizer) {
    /** With fewer, one wrong estimate could decide the scale of a stretch, so it keeps the one that it has. */
    private static final int MIN_VOTES = 15;

    /** The keyframes before {@code firstKeyframe} come from a saved map, and keep their scale. */
    void smooth(IntFunction<double[]> logVotesAt, int firstKeyframe) {
        Map<Integer, Map<Integer, Double>> scalesByMap = new TreeMap<>();
        List<Integer> stretch = new ArrayList<>();
        for (int last = firstKeyframe; last < store.keyframeCount(); last++) {
            stretch.add(last);
            // A stretch ends where a new map begins, or where the tracker goes back to an older keyframe.
            if (last + 1 < store.keyframeCount() && ScaleSmoother.parentOf(store, last + 1) == last) {
                continue;
            }
            List<double[]> votes = stretch.stream().map(logVotesAt::apply).toList();
            if (store.isMetric(last)
                    && votes.stream().mapToInt(own -> own.length).sum() >= MIN_VOTES) {
                double[] wander = ScaleSmoother.wander(store, stretch, ScaleSmoother.WANDER);
                double[] course = ScaleSmoother.solve(votes, wander, OptionalDouble.empty());
                Map<Integer, Double> scales = scalesByMap.computeIfAbsent(store.mapOf(last), map -> new TreeMap<>());
                IntStream.range(0, course.length).forEach(k -> scales.put(stretch.get(k), Math.exp(course[k])));
            }
            stretch.clear();
        }
        scalesByMap.forEach((map, scales) -> MapGraph.resize(store, map, optimizer, scales));
    }
}
