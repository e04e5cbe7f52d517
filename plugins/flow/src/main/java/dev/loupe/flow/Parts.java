package dev.loupe.flow;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.pose.PoseRefiner;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.track.PointTracker;
import dev.loupe.toolkit.mapping.WideBaselineFeatures;

/** What the flow tracker's steps work with. */
record Parts(
        FlowOptions options,
        MapStore store,
        Zoom zoom,
        Detector detector,
        Descriptor descriptor,
        Matcher matcher,
        PoseSolver solver,
        PointTracker pointTracker,
        PoseRefiner poseRefiner) {
    CameraModel camera() {
        return zoom.camera();
    }

    Lens lens() {
        return new Lens(camera(), store.lensBend());
    }

    WideBaselineFeatures wide() {
        return new WideBaselineFeatures(
                options.wideDetector(), options.wideDescriptor(), options.wideMatcher(), descriptor, store);
    }
}
