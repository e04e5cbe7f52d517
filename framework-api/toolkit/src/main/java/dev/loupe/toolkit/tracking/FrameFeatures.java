package dev.loupe.toolkit.tracking;

import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapView;

/** A frame with its features. */
public record FrameFeatures(Frame frame, Features features) {
    public int index() {
        return frame.index();
    }

    /** With the bearings that the map expects; on the frame loop's thread only. */
    public FrameFeatures undistortedFor(MapView map) {
        return new FrameFeatures(frame, features.bent(map.lensBend()));
    }
}
