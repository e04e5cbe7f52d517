package dev.loupe.refinement;

import dev.loupe.api.camera.CameraCorrection;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.FramePose;
import dev.loupe.toolkit.WindowAdjustment;
import dev.loupe.toolkit.calibration.Velocity;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Applies the corrections that the map's cameras have now, with the velocities that a rolling shutter needs. */
final class CorrectedBearings implements WindowAdjustment.Correction {
    private final RefinementContext context;
    private final Map<Integer, Velocity> ofFrames = new HashMap<>();
    private final Map<Integer, Velocity> ofKeyframes = new HashMap<>();
    private final CameraCorrection[] corrections;
    private final CameraModel[] cameras;

    CorrectedBearings(RefinementContext context) {
        this.context = context;
        MapView map = context.store();
        corrections = new CameraCorrection[map.keyframeCount()];
        cameras = new CameraModel[corrections.length];
        Arrays.setAll(corrections, id -> map.cameraOf(id).correction());
        Arrays.setAll(cameras, context::camera);
        if (Arrays.stream(corrections).allMatch(CameraCorrection.NONE::equals)) {
            return;
        }
        ofFrames.putAll(Velocity.of(context.recording().poses(), map));
        for (int id = context.recording().firstKeyframe(); id < corrections.length; id++) {
            ofKeyframes.put(id, ofFrames.getOrDefault(map.keyframe(id).frame(), Velocity.NONE));
        }
        for (List<FramePose> run : context.recording().savedPoses()) {
            Map<Integer, Velocity> velocities = Velocity.of(run, map);
            for (FramePose pose : run) {
                if (map.keyframe(pose.keyframe()).frame() == pose.frame()) {
                    ofKeyframes.putIfAbsent(pose.keyframe(), velocities.getOrDefault(pose.frame(), Velocity.NONE));
                }
            }
        }
    }

    @Override
    public Vec3 bearing(Keyframe keyframe, int feature, double range) {
        int id = keyframe.id();
        return ofFeature(
                corrections[id], cameras[id], ofKeyframes.getOrDefault(id, Velocity.NONE), keyframe, feature, range);
    }

    /** The bearing that an ideal camera would have had at the moment when the image's centre was read. */
    static Vec3 ofFeature(
            CameraCorrection correction,
            CameraModel camera,
            Velocity velocity,
            Keyframe keyframe,
            int feature,
            double range) {
        Keypoints points = keyframe.features().keypoints();
        return velocity.undo(
                correction.undistort(keyframe.features().bearing(feature)),
                range,
                correction.delay(camera, points.x(feature), points.y(feature)));
    }

    /** The same for a pixel of one of the run's frames, which has the camera of the newest keyframe. */
    Vec3 ofPixel(int frame, double x, double y, double range) {
        CameraCorrection correction = corrections[corrections.length - 1];
        Vec3 bearing = context.store().lensBend().apply(context.runCamera().unproject(x, y));
        return ofFrames.getOrDefault(frame, Velocity.NONE)
                .undo(correction.undistort(bearing), range, correction.delay(context.runCamera(), x, y));
    }
}
