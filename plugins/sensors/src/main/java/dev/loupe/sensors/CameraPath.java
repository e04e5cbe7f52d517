package dev.loupe.sensors;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.FramePose;
import java.util.List;

/** One map's posed frames, as a function of time. */
final class CameraPath {
    /** Across a longer gap, the camera's place is unknown. */
    private static final double MAX_GAP_IN_FRAMES = 5;

    /** What a log's rounding may have taken from a time. */
    private static final double ROUNDING_SECONDS = 1e-3;

    /** On either side. */
    private static final double SMOOTHING_SECONDS = 0.2;

    private final List<FramePose> frames;
    private final List<Pose> poses;
    private final double[] times;
    private final double longestGap;

    CameraPath(MapView map, List<FramePose> frames, double[] times) {
        this(frames, frames.stream().map(frame -> frame.worldFromCamera(map)).toList(), times);
    }

    CameraPath(List<FramePose> frames, List<Pose> worldFromCameras, double[] times) {
        this.frames = frames;
        this.poses = worldFromCameras;
        this.times = times;
        longestGap = MAX_GAP_IN_FRAMES * Times.usualStep(times);
    }

    int size() {
        return times.length;
    }

    double time(int i) {
        return times[i];
    }

    double duration() {
        return size() == 0 ? 0 : times[size() - 1] - times[0];
    }

    Pose pose(int i) {
        return poses.get(i);
    }

    FramePose frame(int i) {
        return frames.get(i);
    }

    /** The last frame up to a time, or the first of all. */
    int before(double time) {
        return Times.before(times, time);
    }

    /** Not finite where the camera's place is unknown. */
    Vec3 centreAt(double time) {
        int i = before(time + ROUNDING_SECONDS);
        if (size() > 0 && Math.abs(time - times[i]) <= ROUNDING_SECONDS) {
            return poses.get(i).translation();
        }
        return i + 1 >= size() || time < times[i] || times[i + 1] - times[i] > longestGap
                ? Vec3.NONE
                : poses.get(i)
                        .towards(poses.get(i + 1), (time - times[i]) / (times[i + 1] - times[i]))
                        .translation();
    }

    /** The mean over the frames round a time, in world units a second. */
    Vec3 velocityAt(double time) {
        int last = Math.min(size() - 1, before(time + SMOOTHING_SECONDS) + 1);
        int first = Math.min(last - 1, before(time - SMOOTHING_SECONDS));
        return poses.get(last)
                .translation()
                .minus(poses.get(first).translation())
                .times(1 / Math.max(ROUNDING_SECONDS, times[last] - times[first]));
    }
}
