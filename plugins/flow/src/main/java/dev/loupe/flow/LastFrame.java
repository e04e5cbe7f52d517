package dev.loupe.flow;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.slam.FramePose;
import dev.loupe.toolkit.tracking.MotionModel;

/**
 * The last frame that has a pose: all that a search knows of the past. Accepting a frame makes a new one.
 *
 * @param tracks as this frame shows them
 * @param sceneInverseRange the typical inverse range in the reference keyframe; 0 until the camera has moved
 */
record LastFrame(FlowFrame frame, MotionModel motion, TrackTable tracks, double sceneInverseRange) {
    FramePose pose() {
        return motion.last();
    }

    Pose keyframeFromCamera() {
        return pose().keyframeFromCamera();
    }

    /** The keyframe against which frames are posed. */
    int reference() {
        return pose().keyframe();
    }

    boolean hasDepth() {
        return sceneInverseRange > 0;
    }

    /** The camera-from-keyframe pose that the motion so far predicts for a later frame. */
    Pose predict(FlowFrame later) {
        return motion.predict(later.time()).inverse();
    }

    LastFrame withTracks(TrackTable others) {
        return new LastFrame(frame, motion, others, sceneInverseRange);
    }

    /** Goes on to a frame that does not become a keyframe. */
    LastFrame advancedTo(FlowFrame next, Estimate estimate) {
        FramePose pose = estimate.poseOf(next.index(), reference(), !hasDepth());
        MotionModel advanced = motion.advance(pose.keyframeFromCamera(), pose, next.time());
        return new LastFrame(next, advanced, estimate.inliers().withoutMatches(), sceneInverseRange);
    }

    /** With the rays and ranges that the map has now, and without the tracks whose landmarks it has rejected. */
    LastFrame updatedFrom(MapView map) {
        LandmarkRanges ranges = new LandmarkRanges(map, reference());
        TrackTable kept = tracks.select(row -> !tracks.mapped[row] || ranges.hasLandmark(tracks.feature[row]));
        double[] known = new double[kept.mappedCount()];
        for (int row = 0, n = 0; row < kept.size(); row++) {
            if (kept.mapped[row]) {
                known[n++] = ranges.inverseRange(kept.feature[row]);
            }
        }
        double typical = known.length > 0 ? LandmarkRanges.typical(known) : sceneInverseRange;
        for (int row = 0; row < kept.size(); row++) {
            ranges.fill(kept, row, typical);
        }
        return new LastFrame(frame, motion, kept, typical);
    }
}
