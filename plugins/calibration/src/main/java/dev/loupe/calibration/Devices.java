package dev.loupe.calibration;

import dev.loupe.api.camera.CameraCorrection;
import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.Rig;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapView;
import dev.loupe.api.slam.CameraEstimator;
import dev.loupe.toolkit.calibration.IntrinsicsFit;
import dev.loupe.toolkit.calibration.Velocity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;

/** The cameras that took a pass's frames: the run's own as 0, and those whose frames were resampled to match it. */
final class Devices {
    /**
     * A velocity's error about one axis, over its sigma. Taken as exact, it would make the readout seem short.
     */
    private static final double VELOCITY_ERROR_SHARE = 0.3;

    /** No row is read farther from the middle one, in frames. Otherwise a long readout would excuse any error. */
    private static final double MAX_DELAY = 0.5;

    private final CameraEstimator.Pass pass;
    private final CameraEstimate estimate;
    private final MapView map;
    private final Map<Integer, Velocity> velocities;
    private final IntToDoubleFunction zoom;
    private final List<Calibration> lenses;
    private final List<CameraModel> used;

    /** The readout time that the map's bearings allow for, as a share of a frame's time. */
    private final double readout;

    /** {@code zoom} is each frame's focal length over its device's. */
    Devices(CameraEstimator.Pass pass, MapView map, IntToDoubleFunction zoom) {
        this.zoom = zoom;
        this.pass = pass;
        this.map = map;
        velocities = Velocity.of(pass.poses(), map);
        estimate = pass.camera();
        Map<Integer, Calibration> byDevice = new TreeMap<>(Map.of(0, estimate.calibration()));
        estimate.stretches().forEach(stretch -> byDevice.putIfAbsent(stretch.device(), stretch.calibration()));
        lenses = List.copyOf(byDevice.values());
        used = lenses.stream().map(pass::model).toList();
        CameraCorrection tracked = map.keyframeCount() > pass.firstKeyframe()
                ? map.cameraOf(map.keyframeCount() - 1).correction()
                : CameraCorrection.NONE;
        readout = tracked.readoutDown() + tracked.readoutAcross();
    }

    /** Whether the pass has only localised its frames in a saved map. */
    boolean isLocalised() {
        return Sampling.isLocalised(map, pass);
    }

    /** Whether the frames are those of a 360 camera, whose fisheyes share the lens. */
    boolean isRig() {
        return used.get(0) instanceof Rig;
    }

    List<Calibration> lenses() {
        return lenses;
    }

    /** The pass's estimate with other lenses. A zoom keeps its factor. */
    CameraEstimate with(List<Calibration> found, double focalSigma) {
        List<CameraEstimate.Stretch> stretches = new ArrayList<>();
        for (CameraEstimate.Stretch old : estimate.stretches()) {
            double factor = old.calibration().number("fx") / lenses.get(0).number("fx");
            Calibration lens = old.device() > 0 ? found.get(old.device()) : LensUnknowns.zoomed(found.get(0), factor);
            stretches.add(new CameraEstimate.Stretch(old.first(), old.last(), old.device(), lens));
        }
        return new CameraEstimate(found.get(0), CameraEstimate.Source.ESTIMATED, focalSigma, stretches);
    }

    /** A lens's unknowns as the map has them. A few robust steps do not find the readout time again from nothing. */
    double[] start(LensUnknowns lens) {
        double[] values = lens.values();
        values[LensUnknowns.READOUT] = readout;
        return values;
    }

    /** With no unknowns, a lens is as it {@linkplain #start starts}. */
    IntrinsicsFit.Model model(List<LensUnknowns> unknowns) {

        int[] deviceOf = new int[map.keyframeCount()];
        Arrays.setAll(
                deviceOf,
                id -> id < pass.firstKeyframe()
                        ? MapView.NONE
                        : deviceAt(map.keyframe(id).frame()));
        return new IntrinsicsFit.Model() {
            @Override
            public int setOf(Keyframe keyframe) {
                return keyframe.id() < deviceOf.length ? deviceOf[keyframe.id()] : deviceAt(keyframe.frame());
            }

            @Override
            public IntrinsicsFit.Lens at(int device, double[] free) {
                LensUnknowns own = unknowns.get(device);
                return lens(device, own, free.length == 0 ? start(own) : free, zoom);
            }
        };
    }

    /** Rays from the keypoints, whatever was done to the stored bearings. It does not read the map. */
    IntrinsicsFit.Lens lens(int device, LensUnknowns unknowns, double[] values, IntToDoubleFunction zoomAt) {
        CameraModel tried = pass.model(unknowns.at(values));
        double pitch = lenses.get(device).number("fx") / lenses.get(0).number("fx");
        double cx = lenses.get(0).number("cx");
        double cy = lenses.get(0).number("cy");
        CameraCorrection shutter = CameraCorrection.NONE.withReadout(tried, values[LensUnknowns.READOUT]);
        // Through a long lens a turn's error cancels that of the shift, and hardly shows in the picture.
        double errorShare = unknowns.isLong() ? 0 : VELOCITY_ERROR_SHARE;
        // Turns were measured through the lens in use.
        double inUse = tried.pixelAngle() / used.get(device).pixelAngle();
        return (keyframe, feature, range) -> {
            Keypoints keypoints = keyframe.features().keypoints();
            double factor = zoomAt.applyAsDouble(keyframe.frame());
            double[] pixel = {cx + (keypoints.x(feature) - cx) / factor, cy + (keypoints.y(feature) - cy) / factor};
            if (device > 0) {
                used.get(device).project(used.get(0).unproject(pixel[0], pixel[1]), pixel);
            }
            double delay = shutter.delay(tried, pixel[0], pixel[1]);
            Velocity velocity = velocities.getOrDefault(keyframe.frame(), Velocity.NONE);
            double sigma = tried.pixelAngle(pixel[0], pixel[1]) * pitch / factor * keypoints.scale(feature);
            double turnSigma = velocity.equals(Velocity.NONE) ? 0 : errorShare * velocity.angularSigma() * inUse;
            return new IntrinsicsFit.Ray(
                    velocity.undo(tried.unproject(pixel[0], pixel[1]), range, delay),
                    Math.hypot(sigma, Math.min(MAX_DELAY, Math.abs(delay)) * turnSigma));
        };
    }

    private int deviceAt(int frame) {
        return estimate.stretchOf(frame).map(CameraEstimate.Stretch::device).orElse(0);
    }

    /** The largest share by which some lenses change a ray's angle from the axis, short of the image's corners. */
    double change(List<Calibration> found) {
        double largest = 0;
        for (int device = 0; device < lenses.size(); device++) {
            CameraModel before = used.get(device);
            CameraModel after = pass.model(found.get(device));
            for (double share : new double[] {0.1, 0.5, 0.8}) {
                double ratio = diagonal(after, share) / diagonal(before, share);
                boolean seen = Double.isFinite(ratio) && diagonal(before, share) < Math.PI;
                largest = Math.max(largest, seen ? Math.abs(Math.log(ratio)) : 0);
            }
        }
        return largest;
    }

    /** The angle from the image's middle to a share of the way to its corner. */
    private static double diagonal(CameraModel whole, double share) {
        CameraModel camera = whole instanceof Rig rig ? rig.members().get(0).camera() : whole;
        double x = camera.width() / 2.0;
        double y = camera.height() / 2.0;
        return camera.unproject(x, y).angleTo(camera.unproject(x * (1 + share), y * (1 + share)))
                + camera.unproject(x, y).angleTo(camera.unproject(x * (1 - share), y * (1 - share)));
    }
}
