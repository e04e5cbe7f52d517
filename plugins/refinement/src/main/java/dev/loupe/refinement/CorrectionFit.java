package dev.loupe.refinement;

import dev.loupe.api.camera.CameraCorrection;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Intrinsics;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.slam.FramePose;
import dev.loupe.toolkit.calibration.IntrinsicsFit;
import dev.loupe.toolkit.calibration.MapSample;
import java.util.Arrays;
import java.util.List;

/** Fits a {@link CameraCorrection} to a sample of the map, and keeps the terms that pay. */
final class CorrectionFit {
    private static final int MAX_KEYFRAMES = 100;
    private static final int MAX_OBSERVATIONS = 15_000;
    private static final int MIN_LANDMARKS = 200;
    private static final int MIN_VIEWS = 4;
    private static final SolverSettings SETTINGS =
            SolverSettings.steps(4).withTolerance(2e-4).withLoss(new Loss(Loss.Kind.CAUCHY, 1));

    /** The unknowns are the readout times down and across, and then the cubic and the quintic coefficient. */
    private static final int READOUT_TERMS = 2;

    private static final int CUBIC_TERM = 2;
    private static final int TERMS = 4;

    /** The share of the cost that the readout times must take off. */
    private static final double MIN_READOUT_GAIN = 0.01;

    /** The radial terms overrule the calibration, so they must take off more. */
    private static final double MIN_RADIAL_GAIN = 0.05;

    /** A bend that is hardly measured warps the whole map, so the one from tracking is undone below this gain. */
    private static final double MIN_BEND_GAIN = 0.003;

    /** A camera that keeps to one direction cannot tell distortion from a drift of scale or from curved ground. */
    private static final double MIN_VIEW_SPREAD_RADIANS = Math.toRadians(15);

    private final RefinementContext context;
    private final MapStore store;
    private final List<FramePose> poses;
    private final CorrectedBearings bearings;

    CorrectionFit(RefinementContext context, CorrectedBearings bearings) {
        this.context = context;
        store = context.store();
        poses = context.recording().poses();
        this.bearings = bearings;
    }

    /**
     * Gives the run's camera a correction, and says whether it has found one. A rig and a panorama have no one lens,
     * and a saved map keeps the corrections that it has.
     */
    boolean run() {
        if (!context.options().correctCamera()
                || poses.isEmpty()
                || context.recording().firstKeyframe() > 0
                || !LensBend.suits(context.runCamera())) {
            return false;
        }
        Window window = store.window(poses.get(poses.size() / 2).keyframe(), MAX_KEYFRAMES, 0);
        MapSample sample =
                MapSample.of(store, List.of(window), MIN_VIEWS, MAX_OBSERVATIONS / 2 / window.keyframeCount());
        if (sample.landmarkCount() < MIN_LANDMARKS) {
            return false;
        }
        CameraCorrection found = correctionOf(choose(sample, looksAround(window)));
        store.setCorrection(window.keyframe(0), found);
        return !found.equals(CameraCorrection.NONE);
    }

    private static boolean looksAround(Window window) {
        Vec3 axes = Vec3.ZERO;
        for (int i = 0; i < window.keyframeCount(); i++) {
            axes = axes.plus(window.windowFromKeyframe(i).rotation().apply(new Vec3(0, 0, 1)));
        }
        return axes.norm() < Math.cos(MIN_VIEW_SPREAD_RADIANS) * window.keyframeCount();
    }

    private double[] choose(MapSample sample, boolean looksAround) {
        double[] none = new double[TERMS];
        IntrinsicsFit.Result plain = fit(fit(sample, none, 0).sample(), none, 0);
        IntrinsicsFit.Result rolling = fit(plain.sample(), none, READOUT_TERMS);
        // A tracker that has found a readout time has put it into the bearings, and only a correction replaces that.
        IntrinsicsFit.Result best = bearings.rolls() || rolling.beats(plain, MIN_READOUT_GAIN) ? rolling : plain;
        double[] readout = best.intrinsics().get(0).values();
        double[] terms = Arrays.copyOf(readout, TERMS);
        if (looksAround) {
            IntrinsicsFit.Result full = fit(best.sample(), terms, TERMS);
            if (full.beats(best, MIN_RADIAL_GAIN)) {
                return full.intrinsics().get(0).values();
            }
        }
        double bend = store.lensBend().coefficient();
        double[] unbent = terms.clone();
        unbent[CUBIC_TERM] = bend;
        if (bend != 0 && !best.beats(fit(best.sample(), unbent, readout.length), MIN_BEND_GAIN)) {
            store.bendLens(new LensBend(-bend));
        }
        return terms;
    }

    /** Fits the first {@code free} terms, and holds the rest as they start. */
    private IntrinsicsFit.Result fit(MapSample sample, double[] start, int free) {
        double[] sigmas = new double[free];
        Arrays.fill(sigmas, 1);
        IntrinsicsFit.Model model = new IntrinsicsFit.Model() {
            @Override
            public IntrinsicsFit.Lens at(int set, double[] values) {
                double[] terms = start.clone();
                System.arraycopy(values, 0, terms, 0, free);
                CameraCorrection correction = correctionOf(terms);
                return (keyframe, feature, range) -> bearings.exposure(keyframe.id())
                        .withCorrection(correction)
                        .ray(keyframe, feature, range);
            }

            @Override
            public int setOf(Keyframe keyframe) {
                return bearings.isZoomed(keyframe.id()) ? MapView.NONE : 0;
            }
        };
        List<Intrinsics> prior = List.of(new Intrinsics(Arrays.copyOf(start, free), sigmas));
        return new IntrinsicsFit(context.optimizer(), SETTINGS, model, prior).solve(sample);
    }

    /** A fit that has diverged corrects nothing. */
    private static CameraCorrection correctionOf(double[] terms) {
        return Arrays.stream(terms).allMatch(Double::isFinite)
                ? CameraCorrection.NONE.withReadout(terms[0], terms[1]).withRadial(terms[2], terms[3])
                : CameraCorrection.NONE;
    }
}
