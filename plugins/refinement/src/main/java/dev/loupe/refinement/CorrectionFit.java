package dev.loupe.refinement;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Intrinsics;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.slam.FramePose;
import dev.loupe.toolkit.calibration.IntrinsicsFit;
import dev.loupe.toolkit.calibration.MapSample;
import dev.loupe.toolkit.calibration.Velocity;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Fits a {@link CameraCorrection} to a sample of the map, and keeps the terms that pay. */
record CorrectionFit(Work work) {
    private static final int MOST_KEYFRAMES = 100;

    private static final int MOST_OBSERVATIONS = 15_000;
    private static final int FEWEST_LANDMARKS = 200;
    private static final int FEWEST_VIEWS = 4;

    private static final SolverSettings SETTINGS =
            SolverSettings.steps(4).withTolerance(2e-4).withLoss(new Loss(Loss.Kind.CAUCHY, 1));

    /** The calibration is what the map and the exports keep, so its distortion is overruled only for this larger share. */
    private static final double LEAST_GAIN_OF_DISTORTION = 0.05;

    /** Terms are kept only if they take this share off the cost. */
    private static final double LEAST_GAIN = 0.01;

    /** Distortion that is hardly measured warps the whole map, so the distortion found while tracking is undone unless it takes off this share. */
    private static final double LEAST_GAIN_OF_BEND = 0.003;

    /** A camera that looks one way, ahead or down, cannot tell distortion from a drift of scale or a dome. In radians from its mean direction. */
    private static final double LEAST_LOOKING_AROUND = Math.toRadians(15);

    /** None for a rig, a panorama or a saved map's keyframes, which have no one lens or no known speed. */
    CameraCorrection run() {
        MapStore store = work.store();
        CameraModel camera = work.runCamera();
        List<FramePose> poses = work.recording().poses();

        if (!work.options().correctCamera()
                || poses.isEmpty()
                || work.recording().firstKeyframe() > 0
                || !LensBend.suits(camera)) {
            return CameraCorrection.none(camera);
        }
        CameraCorrection start =
                new CameraCorrection(new double[CameraCorrection.TERMS], camera, Velocity.of(poses, store));
        Window window = store.window(poses.get(poses.size() / 2).keyframe(), MOST_KEYFRAMES, 0);
        MapSample sample =
                MapSample.of(store, List.of(window), FEWEST_VIEWS, MOST_OBSERVATIONS / 2 / window.keyframeCount());
        if (sample.landmarkCount() < FEWEST_LANDMARKS) {
            return start;
        }
        return start.with(choose(sample, start, looksAround(window)));
    }

    private static boolean looksAround(Window window) {
        return IntStream.range(0, window.keyframeCount())
                        .mapToObj(i -> window.windowFromKeyframe(i).rotation().apply(new Vec3(0, 0, 1)))
                        .reduce(Vec3.ZERO, Vec3::plus)
                        .norm()
                < Math.cos(LEAST_LOOKING_AROUND) * window.keyframeCount();
    }

    private double[] choose(MapSample sample, CameraCorrection none, boolean looksAround) {
        IntrinsicsFit.Result plain = fit(fit(sample, none, 0).sample(), none, 0);
        IntrinsicsFit.Result rolling = fit(plain.sample(), none, CameraCorrection.SHUTTER_TERMS);
        IntrinsicsFit.Result best = rolling.beats(plain, LEAST_GAIN) ? rolling : plain;
        CameraCorrection distorted = none.withFirst(best.intrinsics().get(0).values());
        if (looksAround) {
            IntrinsicsFit.Result full = fit(best.sample(), distorted, CameraCorrection.TERMS);
            if (full.beats(best, LEAST_GAIN_OF_DISTORTION)) {
                return full.intrinsics().get(0).values();
            }
        }
        double distortion = work.store().lensBend().coefficient();
        double[] undistorted = distorted.weights().clone();
        undistorted[CameraCorrection.CUBIC] = distortion;
        if (distortion != 0
                && !best.beats(
                        fit(
                                best.sample(),
                                distorted.with(undistorted),
                                best.intrinsics().get(0).size()),
                        LEAST_GAIN_OF_BEND)) {
            work.store().bendLens(new LensBend(-distortion));
        }
        return distorted.weights();
    }

    /** Fits the first {@code free} weights, and holds the rest as they start. */
    private IntrinsicsFit.Result fit(MapSample sample, CameraCorrection start, int free) {
        double[] sigmas = new double[free];
        Arrays.fill(sigmas, 1);
        return new IntrinsicsFit(
                        work.optimizer(),
                        SETTINGS,
                        (set, values) -> {
                            CameraCorrection correction = start.withFirst(values);
                            return (keyframe, feature, range) -> new IntrinsicsFit.Ray(
                                    correction.bearing(keyframe, feature, range),
                                    correction.magnification(keyframe.features().bearing(feature))
                                            * keyframe.features().sigma(feature));
                        },
                        List.of(new Intrinsics(Arrays.copyOf(start.weights(), free), sigmas)))
                .solve(sample);
    }
}
