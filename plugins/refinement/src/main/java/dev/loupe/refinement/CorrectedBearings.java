package dev.loupe.refinement;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.FramePose;
import dev.loupe.toolkit.WindowAdjustment;
import dev.loupe.toolkit.calibration.RollingCamera;
import dev.loupe.toolkit.calibration.Velocity;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Applies the corrections that the map's cameras have now, with the velocities that a rolling shutter needs. */
final class CorrectedBearings implements WindowAdjustment.Correction {
    private final MapStore store;
    private final Map<Integer, Velocity> ofFrames;
    private final Exposure[] exposures;

    /** The keyframes whose bearings hold a zoom of their own, which their camera does not. */
    private final BitSet zoomed = new BitSet();

    CorrectedBearings(RefinementContext context) {
        store = context.store();
        List<FramePose> poses = context.recording().poses();
        ofFrames = Velocity.of(poses, store);
        Map<Integer, Velocity> ofKeyframes = new HashMap<>();
        for (int id = context.recording().firstKeyframe(); id < store.keyframeCount(); id++) {
            ofKeyframes.put(id, ofFrames.getOrDefault(store.keyframe(id).frame(), Velocity.NONE));
        }
        for (List<FramePose> run : context.recording().savedPoses()) {
            Map<Integer, Velocity> velocities = Velocity.of(run, store);
            for (FramePose pose : run) {
                if (store.keyframe(pose.keyframe()).frame() == pose.frame()) {
                    ofKeyframes.putIfAbsent(pose.keyframe(), velocities.getOrDefault(pose.frame(), Velocity.NONE));
                }
            }
        }
        poses.stream().filter(pose -> pose.zoom() != 1).forEach(pose -> zoomed.set(pose.keyframe()));
        exposures = new Exposure[store.keyframeCount()];
        Arrays.setAll(
                exposures,
                id -> new Exposure(
                        context.camera(id),
                        store.cameraOf(id).bend(),
                        store.cameraOf(id).correction(),
                        ofKeyframes.getOrDefault(id, Velocity.NONE)));
    }

    Exposure exposure(int keyframe) {
        return exposures[keyframe];
    }

    boolean isZoomed(int keyframe) {
        return zoomed.get(keyframe);
    }

    /** Gives a keyframe a velocity of its own, by a further turn from its first row to its last. */
    void sweep(int keyframe, Vec3 sweep) {
        exposures[keyframe] = exposures[keyframe].swept(sweep);
    }

    /** Whether any keyframe has a rolling shutter. */
    boolean rolls() {
        return IntStream.range(0, exposures.length).anyMatch(this::rolls);
    }

    private boolean rolls(int keyframe) {
        Exposure exposure = exposures[keyframe];
        return exposure.correction().hasReadout()
                && !exposure.velocity().equals(Velocity.NONE)
                && !zoomed.get(keyframe);
    }

    @Override
    public Vec3 bearing(Keyframe keyframe, int feature, double range) {
        Exposure exposure = exposures[keyframe.id()];
        return rolls(keyframe.id())
                ? exposure.bearing(keyframe, feature, range)
                : exposure.correction().undistort(keyframe.features().bearing(feature));
    }

    /** That of one of the run's frames, which has the camera of the newest keyframe. */
    Exposure ofFrame(int frame) {
        int newest = exposures.length - 1;
        return exposures[newest]
                .withCorrection(store.cameraOf(newest).correction())
                .withVelocity(ofFrames.getOrDefault(frame, Velocity.NONE));
    }

    /** Takes the shutter's skew out of the bearings that the map holds, for its checks and its exports. */
    void store() {
        for (int id = 0; id < exposures.length; id++) {
            double range = rolls(id) ? Landmarks.centre(store, id).norm() : 0;
            if (range > 0) {
                Exposure exposure = exposures[id];
                store.recalibrate(
                        id,
                        new RollingCamera(exposure.camera(), exposure.correction(), exposure.velocity(), range),
                        exposure.bend());
            }
        }
    }
}
