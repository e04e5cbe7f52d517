package dev.loupe.exporters;

import dev.loupe.api.camera.CameraCorrection;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.RunResult;
import dev.loupe.toolkit.ViewDistance;
import dev.loupe.toolkit.calibration.RollingCamera;
import dev.loupe.toolkit.calibration.Velocity;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Gives an exported frame the camera that it was taken with: one that moves, if its shutter rolls. */
final class RollingShutter {
    /** A frame that is turned less against a keyframe is that keyframe. */
    private static final double SAME_POSE_RADIANS = 1e-6;

    private final RunResult result;
    private final List<FrameResult> posed;

    RollingShutter(RunResult result) {
        this.result = result;
        posed = result.frames().stream().filter(frame -> frame.map() == 1).toList();
    }

    /** For the frame at a pose, near a keyframe. */
    CameraModel cameraAt(Pose worldFromCamera, int keyframe, CameraModel still) {
        MapView map = result.map();
        Pose offset = map.worldFromKeyframe(keyframe).rigid().inverse().times(worldFromCamera);
        Optional<CameraModel> own = offset.rotation().angle() < SAME_POSE_RADIANS
                ? KeyframeSweep.cameraOf(map.keyframe(keyframe).features(), still, map.cameraOf(keyframe))
                : Optional.empty();
        return own.orElseGet(() -> byNeighbours(worldFromCamera, keyframe, still));
    }

    private CameraModel byNeighbours(Pose worldFromCamera, int keyframe, CameraModel still) {
        CameraCorrection shutter = result.map().cameraOf(keyframe).correction();
        if (!shutter.hasReadout() || posed.isEmpty()) {
            return still;
        }
        double range = sceneRange(keyframe);
        Pose cameraFromWorld = worldFromCamera.inverse();
        int place = IntStream.range(0, posed.size())
                .boxed()
                .min(Comparator.comparingDouble(i -> ViewDistance.of(
                        cameraFromWorld.times(posed.get(i).worldFromCamera().orElseThrow()), range)))
                .orElseThrow();
        Velocity velocity = Velocity.between(
                beside(place, -1).map(cameraFromWorld::times), beside(place, 1).map(cameraFromWorld::times));
        return range > 0 ? RollingCamera.of(still, shutter, velocity, range) : still;
    }

    private Optional<Pose> beside(int place, int step) {
        int other = place + step;
        return other >= 0
                        && other < posed.size()
                        && posed.get(other).index() == posed.get(place).index() + step
                ? posed.get(other).worldFromCamera()
                : Optional.empty();
    }

    private double sceneRange(int keyframe) {
        Window window = result.map().window(keyframe, 1, 0);
        return result.map().worldFromKeyframe(keyframe).scale()
                * Quantiles.median(window.landmarkCount(), i -> window.point(i).norm());
    }
}
