package dev.loupe.refinement;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.toolkit.loop.MapGraph;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Bearings know nothing of metres, so an adjustment lets a metric map's scale wander. This brings it back. */
final class MeasuredScale {
    /** The relative error of a usual step's length. It is large, so that only the mean over a long stretch counts. */
    private static final double STEP_SIGMA = 0.1;

    /** The length of a step on the spot is noise. In usual steps. */
    private static final double MIN_STEP = 0.25;

    private record Step(int from, int to, double metres, boolean fromCameraHeight) {}

    private final MapStore store;
    private final List<Step> steps = new ArrayList<>();

    /** Notes the length of each tracked step of the metric maps. */
    MeasuredScale(MapStore store, RunContext run) {
        this.store = store;
        for (int id = 0; id < store.keyframeCount(); id++) {
            // A corrector that does not name its source has nothing else to go by while it tracks.
            boolean fromCameraHeight = store.scaleOf(id)
                    .map(scale -> scale.source().equals(MetricScale.CAMERA_HEIGHT))
                    .orElse(run.cameraHeight().isPresent());
            for (Link link : store.links(id)) {
                if (store.isMetric(id) && link.b() == id && link.kind() == Link.Kind.TRACKED) {
                    steps.add(new Step(link.a(), id, length(link.a(), id), fromCameraHeight));
                }
            }
        }
    }

    private double length(int a, int b) {
        return store.worldFromKeyframe(a)
                .translation()
                .distanceTo(store.worldFromKeyframe(b).translation());
    }

    /** Lengths along a road grow with the focal length while the height above it stays. Other metres do not. */
    void changeFocalLength(double ratio) {
        steps.replaceAll(step -> step.fromCameraHeight()
                ? new Step(step.from(), step.to(), ratio * step.metres(), /* fromCameraHeight= */ true)
                : step);
    }

    void restore(Optimizer optimizer) {
        double usual = Quantiles.median(steps.stream().mapToDouble(Step::metres).toArray());
        Map<Integer, Double> sigmas = new HashMap<>();
        Map<Integer, Map<Integer, Double>> scalesByMap = new TreeMap<>();
        for (Step step : steps) {
            double length = length(step.from(), step.to());
            if (step.metres() > MIN_STEP * usual && length > 0) {
                sigmas.put(step.to(), STEP_SIGMA * Math.sqrt(usual / step.metres()));
                scalesByMap
                        .computeIfAbsent(store.mapOf(step.to()), map -> new TreeMap<>())
                        .put(step.to(), store.worldFromKeyframe(step.to()).scale() * step.metres() / length);
            }
        }
        scalesByMap.forEach((map, scales) ->
                MapGraph.holdScales(store, map, optimizer, scales, keyframe -> requireNonNull(sigmas.get(keyframe))));
    }
}
