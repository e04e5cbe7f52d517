package dev.loupe.runtime.internal.run;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Frame;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.Refiner;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.internal.map.KeyframeImages;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** What a {@link Refiner} gets of a run. */
record Refinement(FrameLoop loop, CameraStage stage, KeyframeImages images, RunListener listener)
        implements Refiner.Recording {
    @Override
    public List<FramePose> poses() {
        return loop.frameLog().poses();
    }

    @Override
    public List<Integer> lostFrames() {
        return loop.breakFrames().lost();
    }

    @Override
    public Frame lostFrame(int index) {
        return loop.breakFrames().frame(index);
    }

    @Override
    public Optional<Frame> picture(int keyframe) {
        return images.frame(loop.map().keyframe(keyframe));
    }

    @Override
    public Optional<CameraModel> camera(int keyframe) {
        return loop.map().cameraOf(keyframe).model();
    }

    @Override
    public int firstKeyframe() {
        return loop.frameLog().firstKeyframe();
    }

    @Override
    public OptionalDouble recalibrate() {
        return stage.conclude(true);
    }

    @Override
    public Optional<GeoPoint> origin(int keyframe) {
        return loop.map().scaleOf(keyframe).flatMap(MetricScale::origin);
    }

    @Override
    public void place(FramePose pose) {
        loop.frameLog().place(pose);
    }

    @Override
    public void closed(Loop closed) {
        loop.closed(closed);
    }

    @Override
    public boolean proceed(String step, double share) {
        listener.refining(step, share);
        return !listener.shouldStop();
    }
}
