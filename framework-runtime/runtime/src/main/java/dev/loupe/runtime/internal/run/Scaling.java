package dev.loupe.runtime.internal.run;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.telemetry.KnownDistance;
import dev.loupe.api.telemetry.MetricScale;
import java.util.List;
import java.util.Optional;

/** What a {@link ScaleCorrector} gets at the end of a run. */
record Scaling(FrameLoop loop, MapStore store, RunSetup setup) implements ScaleCorrector.Recording {
    @Override
    public List<FramePose> poses() {
        return loop.frameLog().poses();
    }

    @Override
    public double timeOf(FramePose pose) {
        return loop.frameLog().timeOf(pose.frame());
    }

    @Override
    public int firstKeyframe() {
        return loop.frameLog().firstKeyframe();
    }

    @Override
    public List<KnownDistance> distances() {
        return setup.settings().distances();
    }

    @Override
    public Optional<MetricScale> scaleOf(int keyframe) {
        return store.scaleOf(keyframe);
    }

    @Override
    public void state(int keyframe, MetricScale scale) {
        if (!loop.map().isMetric(keyframe)) {
            throw new IllegalArgumentException(
                    "a scale is stated for keyframe " + keyframe + ", whose map is not metric");
        }
        store.setScale(keyframe, scale);
    }

    @Override
    public boolean proceed(String step, double share) {
        setup.listener().refining(step, share);
        return !setup.listener().shouldStop();
    }
}
