package dev.loupe.flow;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.slam.FramePose;
import dev.loupe.toolkit.tracking.MotionModel;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Where tracking stands in one map, as of the last posed frame. */
final class TrackingState {
    FlowFrame previous;
    MotionModel motion;
    List<Track> tracks = new ArrayList<>();

    /** The scene's typical inverse range; 0 until the camera has moved. */
    double inverseRange;

    /** How many tracks the reference keyframe had. */
    int tracksAtKeyframe;

    /** Whether a pose has been measured; one frame alone has none. */
    boolean begun;

    /** The frames since the reference keyframe that wait for the first depths, each with its observations. */
    final NavigableMap<Integer, List<Observation>> waiting = new TreeMap<>();

    final RecentKeyframes recent;

    TrackingState(FlowFrame first, FramePose pose, Parts parts) {
        previous = first;
        motion = MotionModel.atRest(pose, first.frame().time());
        recent = new RecentKeyframes(parts);
    }

    int reference() {
        return motion.last().keyframe();
    }

    boolean hasDepth() {
        return inverseRange > 0;
    }

    /** The camera-from-keyframe pose that the motion so far predicts. */
    Pose predict(FlowFrame frame) {
        return motion.predict(frame.frame().time()).inverse();
    }

    /** Drops the tracks whose landmarks the mapper has rejected, and gives the rest what the map now knows of them. */
    void refresh(MapView map) {
        int keyframe = reference();
        tracks.removeIf(track -> track.mapped && map.landmarkAt(keyframe, track.feature) == MapView.NONE);
        Ranges ranges = new Ranges(map, keyframe);
        double[] known = tracks.stream()
                .filter(track -> track.mapped)
                .mapToDouble(track -> ranges.inverseRange(track.feature))
                .toArray();
        inverseRange = known.length > 0 ? Ranges.typical(known) : inverseRange;
        tracks.forEach(track -> ranges.inform(track, inverseRange));
    }
}
