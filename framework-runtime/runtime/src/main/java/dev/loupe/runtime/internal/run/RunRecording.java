package dev.loupe.runtime.internal.run;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Frame;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.Refiner;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.api.telemetry.KnownDistance;
import dev.loupe.api.telemetry.MetricScale;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;

/** What the refiner and the scale corrector get of a run, besides its map. */
record RunRecording(RunState state, CameraStage stage, BooleanSupplier refined)
        implements Refiner.Recording, ScaleCorrector.Recording {
    @Override
    public List<FramePose> poses() {
        return state.frameLog().poses();
    }

    @Override
    public List<List<FramePose>> savedPoses() {
        return state.setup().start().map(SavedFrames::posesOf).orElse(List.of());
    }

    @Override
    public double timeOf(FramePose pose) {
        return state.frameLog().timeOf(pose.frame());
    }

    @Override
    public List<Integer> lostFrames() {
        return state.breakFrames().lost();
    }

    @Override
    public Frame lostFrame(int index) {
        return state.breakFrames().frame(index);
    }

    @Override
    public Optional<Frame> picture(int keyframe) {
        return state.keeper().images().frame(state.map().keyframe(keyframe));
    }

    @Override
    public Optional<CameraModel> camera(int keyframe) {
        return state.map().cameraOf(keyframe).model();
    }

    @Override
    public int firstKeyframe() {
        return state.frameLog().firstKeyframe();
    }

    @Override
    public OptionalDouble recalibrate() {
        return stage.conclude(/* adjusting= */ true);
    }

    @Override
    public boolean isRefined() {
        return refined.getAsBoolean();
    }

    @Override
    public double focalSigma() {
        return stage.report().map(camera -> camera.estimate().focalSigma()).orElse(0.0);
    }

    @Override
    public List<KnownDistance> distances() {
        return state.setup().settings().distances();
    }

    @Override
    public Optional<MetricScale> scaleOf(int keyframe) {
        return state.map().scaleOf(keyframe);
    }

    @Override
    public Optional<GeoPoint> origin(int keyframe) {
        return scaleOf(keyframe).flatMap(MetricScale::origin);
    }

    @Override
    public void state(int keyframe, MetricScale scale) {
        if (!state.map().isMetric(keyframe)) {
            throw new IllegalArgumentException(
                    "a scale is stated for keyframe " + keyframe + ", whose map is not metric");
        }
        state.map().setScale(keyframe, scale);
    }

    @Override
    public void place(FramePose pose) {
        state.frameLog().place(pose);
    }

    @Override
    public void closed(Loop loop) {
        state.closed(loop);
    }

    @Override
    public boolean proceed(String step, double share) {
        state.setup().listener().refining(step, share);
        return !state.setup().listener().shouldStop();
    }
}
