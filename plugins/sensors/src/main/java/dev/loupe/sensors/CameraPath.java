package dev.loupe.sensors;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.FramePose;
import java.util.List;

/** One map's posed frames, as a function of time. Only its size and duration are defined if there are none. */
record CameraPath(List<FramePose> frames, List<Pose> worldFromCameras, Signal centres) {
    /** Across a longer gap, the camera's place is unknown. */
    private static final double MAX_GAP_IN_FRAMES = 5;

    /** What a log's rounding may have taken from a time. */
    private static final double ROUNDING_SECONDS = 1e-3;

    /** On either side. */
    private static final double SMOOTHING_SECONDS = 0.2;

    CameraPath(List<FramePose> frames, List<Pose> poses, double[] times) {
        this(frames, poses, new Signal(times, i -> poses.get(i).translation(), MAX_GAP_IN_FRAMES));
    }

    int size() {
        return worldFromCameras.size();
    }

    double time(int i) {
        return centres.times()[i];
    }

    double duration() {
        return size() == 0 ? 0 : time(size() - 1) - time(0);
    }

    Pose pose(int i) {
        return worldFromCameras.get(i);
    }

    /** Not finite where the camera's place is unknown. */
    Vec3 centreAt(double time) {
        double nearest = time(centres.before(time + ROUNDING_SECONDS));
        return centres.at(Math.abs(time - nearest) <= ROUNDING_SECONDS ? nearest : time);
    }

    /** The mean over the frames round a time, in world units a second. */
    Vec3 velocityAt(double time) {
        int last = Math.min(size() - 1, centres.before(time + SMOOTHING_SECONDS) + 1);
        int first = Math.min(last - 1, centres.before(time - SMOOTHING_SECONDS));
        Vec3 way = pose(last).translation().minus(pose(first).translation());
        return way.times(1 / Math.max(ROUNDING_SECONDS, time(last) - time(first)));
    }
}
