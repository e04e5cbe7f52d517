package dev.loupe.flow;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.map.MapView;
import dev.loupe.api.track.Initializer;
import dev.loupe.api.track.PointTracker;
import dev.loupe.api.track.Relocalizer;
import org.jspecify.annotations.Nullable;

/** The options and parts that a search may use. The map is read-only here: {@link KeyframeInserter} has the store. */
record TrackerContext(
        FlowOptions options,
        MapView map,
        Zoom zoom,
        Detector detector,
        Descriptor descriptor,
        Matcher matcher,
        PointTracker pointTracker,
        TrackPoseEstimator estimator,
        Initializer initializer,
        @Nullable Relocalizer relocalizer) {
    int minInliers() {
        return options.minInliers();
    }

    /** With the latest frame's focal length. */
    CameraModel camera() {
        return zoom.camera();
    }

    CorrectedCamera correctedCamera() {
        return new CorrectedCamera(camera(), map.lensBend());
    }
}
