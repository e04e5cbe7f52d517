package dev.loupe.flow;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.map.MapView;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.track.Initializer;
import dev.loupe.api.track.PointTracker;
import dev.loupe.api.track.Relocalizer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the states and searches share. The map is read-only here: {@link KeyframeInserter} has the store. */
record TrackerContext(
        FlowOptions options,
        MapView map,
        FrameCameras cameras,
        Detector detector,
        Descriptor descriptor,
        Matcher matcher,
        PointTracker pointTracker,
        TrackPoseEstimator estimator,
        Initializer initializer,
        @Nullable Relocalizer relocalizer,
        RunContext run,
        Consumer<FramePose> poses) {
    /** Hands the run a pose that has become known, or better known. */
    void report(FramePose pose) {
        poses.accept(pose);
    }

    int minInliers() {
        return options.minInliers();
    }

    /** That of the latest frame. */
    CameraModel camera() {
        return cameras.camera();
    }

    CorrectedCamera correctedCamera() {
        return new CorrectedCamera(camera(), map.lensBend());
    }

    /** Tells the trace which search is tried. The last one is that which found the pose. */
    void searching(String search) {
        run.trace().note("search", search);
    }
}
