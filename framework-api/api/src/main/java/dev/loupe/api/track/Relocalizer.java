package dev.loupe.api.track;

import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapView;
import dev.loupe.api.slam.FramePose;
import java.util.List;
import java.util.Optional;

/**
 * Poses a frame with no prediction in any of the maps, which it reads through an injected {@link MapView}. Runs on the
 * frame loop's thread.
 */
public interface Relocalizer {
    /**
     * Where a frame is.
     *
     * @param landmarks the landmark that each of {@code features} shows
     */
    record Location(FramePose pose, int[] landmarks, int[] features) {
        public Location withPose(FramePose value) {
            return new Location(value, landmarks, features);
        }
    }

    /**
     * Empty unless the place is certain: a wrong pose joins two places for good.
     *
     * @param features of the pipeline's detector and descriptor, with the map's lens correction
     * @param hints keyframes that are worth trying first, such as those nearest in time
     */
    Optional<Location> relocalize(Frame frame, Features features, List<Integer> hints, int minInliers);
}
