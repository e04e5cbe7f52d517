package dev.loupe.refinement;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Intrinsics;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.toolkit.calibration.IntrinsicsFit;
import dev.loupe.toolkit.calibration.MapSample;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Gives a keyframe a velocity of its own where its neighbours are too far apart to give one, as in photos and thinned
 * video. It is fitted together with a few keyframes round it, and kept if it fits them clearly better.
 */
record OwnVelocities(RefinementContext context, CorrectedBearings bearings) {
    private static final int WINDOW_KEYFRAMES = 12;
    private static final int LANDMARKS_PER_KEYFRAME = 100;
    private static final int MIN_VIEWS = 3;
    private static final int MIN_LANDMARKS = 100;

    /** The neighbours' velocity serves while it leaves the sweep this sure. */
    private static final double MAX_SURE_PIXELS = 2;

    /** A hand seldom turns a camera by more during one readout. */
    private static final double MAX_SWEEP_RADIANS = 0.01;

    /** Between frames that are too far apart to show a readout time, it is below this share of their interval. */
    private static final double MAX_HIDDEN_READOUT = 0.1;

    /** The share of a window's cost that the velocities must take off. They take a tenth under a global shutter. */
    private static final double MIN_GAIN = 0.2;

    /** After this many more windows that gain nothing than windows that do, the shutter is taken to be global. */
    private static final int MAX_FAILURES = 2;

    private static final SolverSettings SETTINGS =
            SolverSettings.steps(4).withTolerance(1e-3).withLoss(new Loss(Loss.Kind.CAUCHY, 1));

    /** Says whether any keyframe has got one. */
    boolean run() {
        MapStore store = context.store();
        BitSet tried = new BitSet();
        int failures = 0;
        boolean found = false;
        for (int id = context.recording().firstKeyframe();
                id < store.keyframeCount() && failures < MAX_FAILURES;
                id++) {
            if (!tried.get(id) && isUnsure(id) && context.proceed("fitting the camera", 0)) {
                int middle = Math.min(store.keyframeCount() - 1, id + WINDOW_KEYFRAMES / 3);
                Window window = store.window(store.mapOf(middle) == store.mapOf(id) ? middle : id, WINDOW_KEYFRAMES, 0);
                List<Integer> unsure = IntStream.range(0, window.keyframeCount())
                        .map(window::keyframe)
                        .filter(other -> !tried.get(other) && isUnsure(other))
                        .boxed()
                        .toList();
                unsure.forEach(tried::set);
                boolean gained = fit(window, unsure);
                failures += gained ? -1 : 1;
                found |= gained;
            }
        }
        return found;
    }

    private boolean isUnsure(int keyframe) {
        CameraModel camera = bearings.exposure(keyframe).camera();
        return sweepSigma(keyframe) > MAX_SURE_PIXELS * camera.pixelAngle()
                && !bearings.isZoomed(keyframe)
                && LensBend.suits(camera);
    }

    private double sweepSigma(int keyframe) {
        Exposure exposure = bearings.exposure(keyframe);
        double readout = exposure.correction().hasReadout() ? exposure.readout() : MAX_HIDDEN_READOUT;
        return Math.min(MAX_SWEEP_RADIANS, readout * exposure.velocity().angularSigma());
    }

    private boolean fit(Window window, List<Integer> unsure) {
        MapSample sample = MapSample.of(context.store(), List.of(window), MIN_VIEWS, LANDMARKS_PER_KEYFRAME);
        if (sample.landmarkCount() < MIN_LANDMARKS) {
            return false;
        }
        IntrinsicsFit.Result held = solve(sample, List.of());
        IntrinsicsFit.Result free = solve(held.sample(), unsure);

        if (!free.beats(held, MIN_GAIN)) {
            return false;
        }
        for (int n = 0; n < unsure.size(); n++) {
            bearings.sweep(unsure.get(n), Vec3.at(free.intrinsics().get(n + 1).values(), 0));
        }
        return true;
    }

    /** The first set has no unknowns, and each further one is a keyframe's sweep. */
    private IntrinsicsFit.Result solve(MapSample sample, List<Integer> unsure) {
        List<Intrinsics> priors = new ArrayList<>(List.of(new Intrinsics(new double[0], new double[0])));
        for (int keyframe : unsure) {
            double sigma = sweepSigma(keyframe);
            priors.add(new Intrinsics(new double[3], new double[] {sigma, sigma, sigma}));
        }
        IntrinsicsFit.Model model = new IntrinsicsFit.Model() {
            @Override
            public IntrinsicsFit.Lens at(int set, double[] values) {
                if (set == 0) {
                    return (keyframe, feature, range) -> new IntrinsicsFit.Ray(
                            bearings.bearing(keyframe, feature, range),
                            keyframe.features().sigma(feature));
                }
                return bearings.exposure(unsure.get(set - 1)).swept(Vec3.at(values, 0))::ray;
            }

            @Override
            public int setOf(Keyframe keyframe) {
                return unsure.indexOf(keyframe.id()) + 1;
            }
        };
        return new IntrinsicsFit(context.optimizer(), SETTINGS, model, priors).solve(sample);
    }
}
