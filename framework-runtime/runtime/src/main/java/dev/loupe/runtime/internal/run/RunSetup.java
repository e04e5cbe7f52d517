package dev.loupe.runtime.internal.run;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.verdict.Reason;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.internal.config.PipelineConfig;
import dev.loupe.runtime.internal.footage.Origin;
import dev.loupe.runtime.internal.footage.Replay;
import dev.loupe.runtime.internal.map.MapData;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.PartType;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * All that is given to a run besides its frames.
 *
 * @param start the saved map that the run begins with
 */
public record RunSetup(
        PipelineConfig pipeline,
        CameraModel camera,
        RunSettings settings,
        RunListener listener,
        Optional<MapData> start,
        Optional<Checkpoints.Plan> checkpoints,
        Watching watching,
        Pass pass) {
    /** What the caller wants to see of the parts: a trace, and wrappers by their slots' interfaces. */
    public record Watching(boolean traced, Map<Class<?>, UnaryOperator<Object>> wrappers) {
        static final Watching NOTHING = new Watching(false, Map.of());
    }

    /**
     * Which time over the footage this is.
     *
     * @param canRepeat given the number of frames so far, whether there can be another pass
     * @param clock shared by all passes
     * @param warned what the listener has been told, so that a later pass does not say it again
     */
    public record Pass(
            int number,
            IntPredicate canRepeat,
            StageClock clock,
            Set<String> warned,
            Optional<Origin> origin,
            Optional<Supplier<FrameSource>> opener) {
        public static Pass only() {
            return new Pass(
                    0,
                    frames -> false,
                    new StageClock(),
                    ConcurrentHashMap.newKeySet(),
                    Optional.empty(),
                    Optional.empty());
        }
    }

    RunSetup forPass(int number, CameraModel revised, Replay replay) {
        Pass next = new Pass(number, replay::canRepeat, pass.clock(), pass.warned(), replay.origin(), replay.opener());
        return new RunSetup(pipeline, revised, settings, listener, start, checkpoints, watching, next);
    }

    StageClock clock() {
        return pass.clock();
    }

    PartType partIn(ExtensionPoint slot) {
        return requireNonNull(pipeline.slots().get(slot)).type();
    }

    void doubtOnce(Reason reason) {
        if (pass.warned().add(reason.message())) {
            listener.doubt(reason);
        }
    }

    void warnOnce(String message) {
        if (pass.warned().add(message)) {
            listener.warning(message);
        }
    }
}
