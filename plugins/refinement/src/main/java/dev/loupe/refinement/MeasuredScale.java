package dev.loupe.refinement;

import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.toolkit.loop.MapGraph;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Bearings know nothing of metres, so an adjustment lets a metric map's scale wander. This brings the measured one back. */
final class MeasuredScale {
    /** The share by which a usual step's length is uncertain. It is large, so that only the mean over a long stretch counts. */
    private static final double SIGMA = 0.1;

    private record Step(int from, int to, double metres) {}

    private final MapStore store;
    private List<Step> steps;

    /** Notes the length of each tracked step of the metric maps. */
    MeasuredScale(MapStore store) {
        this.store = store;
        steps = IntStream.range(0, store.keyframeCount())
                .filter(store::isMetric)
                .boxed()
                .flatMap(keyframe -> store.links(keyframe).stream()
                        .filter(link -> link.b() == keyframe && link.kind() == Link.Kind.TRACKED))
                .map(link -> new Step(link.a(), link.b(), length(link.a(), link.b())))
                .toList();
    }

    private double length(int a, int b) {
        return store.worldFromKeyframe(a)
                .translation()
                .distanceTo(store.worldFromKeyframe(b).translation());
    }

    /** What is measured along the road grows with the focal length, while the height above it stays. */
    void stretch(double focalRatio) {
        steps = steps.stream()
                .map(step -> new Step(step.from(), step.to(), focalRatio * step.metres()))
                .toList();
    }

    void restore(Optimizer optimizer) {
        double usual = Quantiles.median(steps.stream().mapToDouble(Step::metres).toArray());
        Map<Integer, Double> metresTo =
                steps.stream().collect(Collectors.toMap(Step::to, Step::metres, (first, second) -> second));
        // The length of a step on the spot is noise.
        double shortest = usual / 4;
        Map<Integer, Map<Integer, Double>> byMap = new TreeMap<>();
        steps.stream()
                .filter(step -> step.metres() > shortest && length(step.from(), step.to()) > 0)
                .forEach(step -> byMap.computeIfAbsent(store.mapOf(step.to()), map -> new TreeMap<>())
                        .put(
                                step.to(),
                                store.worldFromKeyframe(step.to()).scale()
                                        * step.metres()
                                        / length(step.from(), step.to())));
        byMap.forEach((map, scales) -> MapGraph.holdScales(
                store,
                map,
                optimizer,
                scales,
                keyframe -> SIGMA * Math.sqrt(usual / metresTo.getOrDefault(keyframe, usual))));
    }
}
