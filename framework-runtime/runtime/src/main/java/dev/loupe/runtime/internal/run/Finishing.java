package dev.loupe.runtime.internal.run;

import dev.loupe.api.output.CameraReport;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.slam.MapMerger;
import dev.loupe.api.slam.Refiner;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.slam.Tracker;
import dev.loupe.api.verdict.Reason;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.internal.map.MapData;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** How every result ends, whether its map was tracked, saved or merged: refine, scale, judge. It needs no tracker. */
final class Finishing {
    private final RunState state;
    private final CameraStage camera;
    private final Judge judge;
    private final Optional<Refiner> refiner;
    private final Optional<ScaleCorrector> scaleCorrector;
    private final RunRecording recording;
    private boolean refined;

    Finishing(RunState state, CameraStage camera, Judge judge) {
        this.judge = judge;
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
        state.attempt(() -> "after the last frame", state::awaitDetector);
        // Taken now, since the parts are about to be closed.
        MapData.Making making = state.making();
        Optional<CameraReport> calibration = oneCamera ? camera.report() : Optional.empty();
        Optional<String> why = table.maps().isEmpty() ? Optional.of(whyNoTrajectory(table)) : Optional.empty();
        state.endUseOfParts();
        List<Reason> known = why.stream()
                .map(cause -> Reason.failed("no-trajectory", "there is no trajectory: " + cause))
                .toList();
        Function<Judge.Ruling, RunResult> resultWith = ruling -> state.result(table, ruling, calibration);
        return new RunOutcome(resultWith.apply(judge.conclude(table, making, known, resultWith)), state.failure(), why);
    }

    private String whyNoTrajectory(FrameTable table) {
        if (table.frames().size() > state.frameLog().size()) {
            return "no frame of the saved map has a pose";
        }
        long seen = table.frames().stream()
                .filter(frame -> frame.status() == FrameStatus.LOST)
                .count();
        return seen < 2 && state.setup().start().isEmpty()
                ? "one frame cannot show motion"
                : state.part(Tracker.class).orElseThrow().whyNoMap();
    }

    void step(String stage, String when, Runnable work) {
        state.attempt(() -> when, () -> state.setup().clock().run(stage, work));
    }
}
