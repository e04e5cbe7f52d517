package dev.loupe.runtime.internal.run;

import dev.loupe.api.output.CameraReport;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.slam.MapMerger;
import dev.loupe.api.slam.Refiner;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.verdict.Reason;
import dev.loupe.api.verdict.Verdict;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.internal.map.MapData;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** How every result ends, whether its map was tracked, saved or merged: refine, scale, judge. It needs no tracker. */
final class Finishing {
    private final RunState state;
    private final CameraStage camera;
    private final Optional<Refiner> refiner;
    private final Optional<ScaleCorrector> scaleCorrector;
    private final RunRecording recording;
    private boolean refined;

    Finishing(RunState state, CameraStage camera) {
        this.state = state;
        this.camera = camera;
        refiner = state.part(Refiner.class);
        scaleCorrector = state.part(ScaleCorrector.class);
        recording = new RunRecording(state, camera, () -> refined);
    }

    /** The refiner's joining of maps, for a caller that decides where the joins are verified. */
    Optional<MapMerger> merger() {
        return refiner.flatMap(part -> part.merger(recording));
    }

    /** Joins maps, links and adjusts them, and poses the frames again. */
    void refine() {
        refined = refiner.isPresent();
        refiner.ifPresent(part -> step("refine", "in the final refinement", () -> part.refine(recording)));
    }

    /**
     * Settles the camera and the scale, and judges the result.
     *
     * @param oneCamera whether the camera that the parts were given stands for the whole result
     */
    RunOutcome conclude(Supplier<FrameTable> frames, boolean oneCamera) {
        state.attempt(() -> "while estimating the camera", () -> camera.conclude(/* adjusting= */ false));
        scaleCorrector.ifPresent(part -> step("scale", "while measuring the scale", () -> part.conclude(recording)));
        return judge(frames, oneCamera);
    }

    /** Gives the map its verdict as it stands. */
    RunOutcome judge(Supplier<FrameTable> frames, boolean oneCamera) {
        state.reserve().release();
        FrameTable table = frames.get();
        Verdicts.of(table, state).forEach(state.context()::warn);
        state.attempt(() -> "after the last frame", state::awaitDetector);
        // Taken now, since the parts are about to be closed.
        MapData.Making making = state.making();
        Optional<CameraReport> calibration = oneCamera ? camera.report() : Optional.empty();
        state.endUseOfParts();
        Function<List<Reason>, RunResult> resultWith =
                reasons -> state.result(table, new Verdict(reasons), !state.isCutShort(), calibration, () -> making);
        List<Reason> reasons = new ArrayList<>();
        if (!state.isCutShort() && !table.maps().isEmpty()) {
            reasons.addAll(new Checking(state, resultWith.apply(state.context().doubts())).reasons());
        }
        reasons.forEach(reason -> state.context().announce(reason, reason.message()));
        reasons.addAll(0, state.context().doubts());
        return new RunOutcome(resultWith.apply(reasons), state.failure(), Optional.empty());
    }

    void step(String stage, String when, Runnable work) {
        state.attempt(() -> when, () -> state.setup().clock().run(stage, work));
    }
}
