package dev.loupe.toolkit.mapping;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import java.util.Optional;

/**
 * Features that survive a change of scale and a roll of the camera. They cost too much for every frame, so a keyframe
 * gains them only when it needs them. The map holds them with its own kind of descriptor.
 */
public record WideBaselineFeatures(
        Detector detector, Descriptor descriptor, Matcher matcher, Descriptor mapDescriptor, MapStore store) {
    /** The default detector. */
    public static final String DETECTOR = "{\"type\": \"sift\", \"maxFeatures\": 3000}";

    /** The default descriptor. */
    public static final String DESCRIPTOR = "root-sift";

    /** The default matcher. */
    public static final String MATCHER = "{\"type\": \"ratio\", \"maxDistance\": 0.25, \"ratio\": 0.85}";

    /** With no lens correction yet. Safe on any thread. */
    public Features extract(Frame frame, CameraModel camera) {
        return Features.extract(frame, detector, descriptor, camera);
    }

    /** Adds features from {@link #extract} to the frame's keyframe; empty if the store cannot take them. */
    public Optional<KeyframeFeatures> attach(int keyframe, Frame frame, Features extracted) {
        Features wide = extracted.bent(store.cameraOf(keyframe).bend());
        int first = store.keyframe(keyframe).features().size();
        return store.addFeatures(keyframe, wide.withDescriptors(mapDescriptor.describeIn(frame, wide.keypoints())))
                ? Optional.of(new KeyframeFeatures(keyframe, first, wide))
                : Optional.empty();
    }
}
