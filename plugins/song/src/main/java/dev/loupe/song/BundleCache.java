package dev.loupe.song;

import dev.loupe.api.math.Pose;
import dev.loupe.toolkit.tracking.MotionModel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The most recent frames of the current map, oldest first. */
final class BundleCache {
    private final int capacity;
    private final List<CachedFrame> frames = new ArrayList<>();

    BundleCache(int capacity) {
        this.capacity = capacity;
    }

    void add(CachedFrame frame) {
        if (frames.size() == capacity) {
            frames.remove(0);
        }
        frames.add(frame);
    }

    void clear() {
        frames.clear();
    }

    List<CachedFrame> frames() {
        return Collections.unmodifiableList(frames);
    }

    CachedFrame newest() {
        return frames.get(frames.size() - 1);
    }

    /** The most recent keyframe's id. */
    int keyframe() {
        return newest().pose().keyframe();
    }

    /** The frames after that keyframe. */
    List<CachedFrame> sinceKeyframe() {
        return frames.stream()
                .filter(frame -> !frame.isKeyframe() && frame.pose().keyframe() == keyframe())
                .toList();
    }

    /** Constant velocity from the last two frames. */
    MotionModel motion() {
        CachedFrame last = newest();
        if (frames.size() == 1) {
            return MotionModel.atRest(last.pose(), last.time());
        }
        CachedFrame before = frames.get(frames.size() - 2);
        Pose step = before.poseIn(keyframe()).inverse().times(last.poseIn(keyframe()));
        return new MotionModel(last.pose(), last.time(), step, last.time() - before.time());
    }
}
