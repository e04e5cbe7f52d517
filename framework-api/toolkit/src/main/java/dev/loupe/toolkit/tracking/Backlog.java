package dev.loupe.toolkit.tracking;

import dev.loupe.api.feature.Features;
import dev.loupe.api.math.Pose;
import dev.loupe.api.slam.FramePose;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/** Views that have no pose yet, kept to be posed once there is a map. */
final class Backlog {
    private static final int MAX_VIEWS = 600;

    private record Waiting(int frame, Features features) {}

    private final Deque<Waiting> waiting = new ArrayDeque<>();

    void add(FrameFeatures view) {
        if (waiting.size() == MAX_VIEWS) {
            waiting.removeFirst();
        }
        view.features().descriptors().complete();
        waiting.add(new Waiting(view.index(), view.features()));
    }

    void clear() {
        waiting.clear();
    }

    /** Poses the views against a new map, newest first, each from where the one after it stood. */
    List<FramePose> pose(LocalMap map, MapPoseEstimator estimator) {
        List<FramePose> poses = new ArrayList<>();
        Pose cameraFromWindow = Pose.IDENTITY;
        while (!waiting.isEmpty()) {
            Waiting view = waiting.removeLast();
            Optional<LocalMap.Localization> found = estimator.locate(map, view.features(), cameraFromWindow);
            if (found.isPresent()) {
                cameraFromWindow = found.get().cameraFromWindow();
                poses.add(map.poseOf(view.frame(), found.get()));
            }
        }
        return poses;
    }
}
