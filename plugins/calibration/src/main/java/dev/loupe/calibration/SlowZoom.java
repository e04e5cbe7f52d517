package dev.loupe.calibration;

import dev.loupe.api.optimize.Intrinsics;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.slam.CameraEstimator;
import dev.loupe.toolkit.calibration.IntrinsicsFit;
import dev.loupe.toolkit.calibration.MapSample;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Finds a zoom that is too slow for a tracker to notice, by fitting a piecewise linear focal length. */
record SlowZoom(Optimizer optimizer, CameraEstimator.Pass pass, Devices devices) {
    private static final int KNOTS = Intrinsics.MOST;

    /** A change counts if it is over this share of the focal length, and significant. */
    private static final double MIN_LOG_CHANGE = 0.07;

    /** Straight travel mimics a steady zoom, so a knot with a larger sigma says nothing. */
    private static final double MAX_KNOT_SIGMA = 0.03;

    /** The factor is the focal length at frame {@code to} over that at {@code from}. */
    record Change(int from, int to, double factor) {}

    /** The largest change that counts. */
    Optional<Change> find(MapSample sample) {
        LensUnknowns lens = new LensUnknowns(pass.camera().calibration());
        // A rolling shutter stretches the picture of a tilting camera, which would pass for a zoom.
        IntrinsicsFit.Model model =
                (set, values) -> devices.lens(0, lens, devices.start(lens), frame -> Math.exp(at(values, frame)));
        double[] sigmas = new double[KNOTS];
        Arrays.fill(sigmas, LensEstimation.LOG_FOCAL_PRIOR_SIGMA);
        List<Intrinsics> prior = List.of(new Intrinsics(new double[KNOTS], sigmas));
        IntrinsicsFit.Result fit = new IntrinsicsFit(optimizer, LensEstimation.SETTINGS, model, prior).solve(sample);
        Intrinsics knots = fit.intrinsics().get(0);
        Change largest = null;
        double threshold = MIN_LOG_CHANGE;
        for (int to = 0; to < KNOTS; to++) {
            for (int from = 0; from < to; from++) {
                boolean known = Math.max(knots.sigma(from), knots.sigma(to)) < MAX_KNOT_SIGMA;
                double change = knots.value(to) - knots.value(from);
                double sigma = LensEstimation.realisticSigma(fit, Math.max(knots.sigma(from), knots.sigma(to)));
                if (known && Math.abs(change) > Math.max(threshold, SelfCalibration.MIN_CHANGE_SIGMAS * sigma)) {
                    threshold = Math.abs(change);
                    largest = new Change(frameOf(from), frameOf(to), Math.exp(change));
                }
            }
        }
        return Optional.ofNullable(largest);
    }

    private int frameOf(int knot) {
        return pass.firstFrame() + (int) ((long) knot * (pass.lastFrame() - pass.firstFrame()) / (KNOTS - 1));
    }

    private double at(double[] knots, int frame) {
        double place = Math.max(
                0, (KNOTS - 1.0) * (frame - pass.firstFrame()) / Math.max(1, pass.lastFrame() - pass.firstFrame()));
        int before = Math.min(KNOTS - 2, (int) place);
        return knots[before] + (place - before) * (knots[before + 1] - knots[before]);
    }
}
