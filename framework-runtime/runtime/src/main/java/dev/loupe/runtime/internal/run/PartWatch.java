package dev.loupe.runtime.internal.run;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.map.MapView;
import dev.loupe.runtime.internal.config.PipelineConfig;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.Map;
import java.util.Optional;

/** Stands between the parts of a run: it counts and times their calls, traces them, and judges their answers. */
final class PartWatch {
    private final CallCounts calls = new CallCounts();
    private final Usefulness usefulness = new Usefulness();
    private final CallTrace trace;
    private final PipelineConfig pipeline;
    private final Context context;
    private Optional<Map<String, Double>> settled = Optional.empty();

    PartWatch(PipelineConfig pipeline, Context context, CameraModel camera) {
        this.pipeline = pipeline;
        this.context = context;
        trace = new CallTrace(context.trace(), camera);
    }

    CallCounts calls() {
        return calls;
    }

    CallTrace trace() {
        return trace;
    }

    /** What the others get in place of a part. */
    Object over(ExtensionPoint slot, Object part, StandIn.Receiver receiver) {
        PartClock clock = context.partClock();
        return StandIn.of(part, (method, arguments) -> {
            calls.count(slot, method);
            Object answer = clock.time(slot, () -> Optional.ofNullable(receiver.take(method, arguments)))
                    .orElse(null);
            if (answer != null) {
                usefulness.see(slot, arguments, answer);
                trace.see(slot, clock.current(), arguments, answer);
            }
            return answer;
        });
    }

    Map<String, Double> seconds() {
        return settled.orElseGet(context.partClock()::seconds);
    }

    /** Later calls do not count: those of the checks have no effect on the result. */
    void settle() {
        calls.settle(pipeline);
        settled = Optional.of(seconds());
    }

    /** Warns of the parts and logs that had no effect. The map's keyframes are the run's own from {@code first}. */
    void warnOfIdleParts(MapView map, int first) {
        calls.unused(pipeline).forEach(context::warn);
        usefulness.warnings(pipeline, map, first).forEach(context::warn);
        context.unusedLogs()
                .forEach(log ->
                        context.warn("no part of the pipeline uses the " + log.name() + " from " + log.origin()));
    }
}
