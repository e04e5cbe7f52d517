package dev.loupe.calibration;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.InputException;
import dev.loupe.api.optimize.Intrinsics;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.slam.CameraEstimator;
import dev.loupe.toolkit.calibration.IntrinsicsFit;
import dev.loupe.toolkit.calibration.MapSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Fits the lens of each device to a sample of the map, and chooses between a pinhole and a fisheye. */
record LensEstimation(Optimizer optimizer, CameraEstimator.Pass pass, Devices devices) {
    /** Errors along a track are correlated, so a sigma is larger than the residuals imply, by this factor. */
    private static final double SIGMA_INFLATION = 6;

    /** What no amount of footage removes, such as what the lens model leaves out: a share of the focal length. */
    private static final double MIN_FOCAL_SIGMA = 0.007;

    static final double LOG_FOCAL_PRIOR_SIGMA = 0.3;

    /** As a share of the image's half diagonal. */
    private static final double CENTRE_PRIOR_SIGMA = 0.02;

    private static final double READOUT_PRIOR_SIGMA = 0.5;
    private static final double K1_PRIOR_SIGMA = 0.2;
    private static final double K2_PRIOR_SIGMA = 0.25;

    private static final int MIN_LANDMARKS = 60;

    /** A fisheye must take this share off the pinhole's cost. */
    private static final double MIN_FISHEYE_GAIN = 0.03;

    /** The map's mirror image in depth is tried for a long lens: one whose corner is this near, in focal lengths. */
    private static final double MAX_LONG_LENS_REACH = 0.5;

    /** The mirror image must take this share off the cost. */
    private static final double MIN_MIRROR_GAIN = 0.1;

    /** A fisheye is tried where the pinhole's k1 moves the corner inwards by this share. */
    private static final double MIN_BARREL_DISTORTION = 0.08;

    private static final int MAX_ROUNDS = 5;

    /** A round that changes no unknown by more, or by more than the focal length's sigma, is the last. */
    private static final double CONVERGED_STEP = 0.02;

    /** One round changes no unknown by more, since the rays are linearised. */
    private static final double MAX_STEP = 0.4;

    static final SolverSettings SETTINGS =
            SolverSettings.steps(10).withTolerance(1e-4).withLoss(new Loss(Loss.Kind.CAUCHY, 1));

    /** @param lenses by device */
    record Fitted(List<Calibration> lenses, double focalSigma, IntrinsicsFit.Result result) {}

    /** Empty if the fit leaves what the camera models allow. */
    Optional<Fitted> best(MapSample sample) {
        if (sample.landmarkCount() < MIN_LANDMARKS) {
            return Optional.empty();
        }
        Optional<Fitted> same = fitEitherDepthOrder(sample, devices.lenses());
        List<Calibration> swapped = new ArrayList<>(same.map(Fitted::lenses).orElse(devices.lenses()));
        LensUnknowns first = new LensUnknowns(swapped.get(0));
        boolean pinholeStands = first.is(LensUnknowns.PINHOLE)
                && same.isPresent()
                && covers(first.base())
                && first.values()[LensUnknowns.K1] * Math.pow(first.reach(), 2) >= -MIN_BARREL_DISTORTION;
        if (!first.hasDistortion() || pinholeStands || pass.isHeld()) {
            return same;
        }
        swapped.set(0, first.otherModel(pass.model(first.base())));
        Optional<Fitted> other = fit(same.map(found -> found.result().sample()).orElse(sample), swapped);
        Optional<Fitted> pinhole = first.is(LensUnknowns.PINHOLE) ? same : other;
        Optional<Fitted> fisheye = first.is(LensUnknowns.PINHOLE) ? other : same;
        if (pinhole.isEmpty() || fisheye.isEmpty()) {
            return pinhole.isEmpty() ? fisheye : pinhole;
        }
        boolean pinholeServes = covers(pinhole.get().lenses().get(0))
                && !fisheye.get().result().beats(pinhole.get().result(), MIN_FISHEYE_GAIN);
        return pinholeServes ? pinhole : fisheye;
    }

    private Optional<Fitted> fitEitherDepthOrder(MapSample sample, List<Calibration> start) {
        Optional<Fitted> plain = fit(sample, start);
        if (plain.isEmpty() || new LensUnknowns(plain.get().lenses().get(0)).reach() > MAX_LONG_LENS_REACH) {
            return plain;
        }
        Optional<Fitted> mirrored = fit(sample.depthReversed(), start);
        return mirrored.isPresent() && mirrored.get().result().beats(plain.get().result(), MIN_MIRROR_GAIN)
                ? mirrored
                : plain;
    }

    /** The sigma of the logarithm of a focal length, with the errors that the fit does not model. */
    static double realisticSigma(IntrinsicsFit.Result fit, int term) {
        double formal = fit.intrinsics().get(0).sigma(term);
        double rmsError = Math.sqrt(fit.cost() / Math.max(1, fit.sample().observationCount()));
        return Math.hypot(MIN_FOCAL_SIGMA, formal * Math.max(1, SIGMA_INFLATION * rmsError));
    }

    /** The share that a fit takes off the cost that the sample has under the pass's own lenses. */
    double gain(MapSample sample, Fitted found) {
        List<LensUnknowns> unknowns =
                devices.lenses().stream().map(LensUnknowns::new).toList();
        List<Intrinsics> none = Collections.nCopies(unknowns.size(), new Intrinsics(new double[0], new double[0]));
        IntrinsicsFit held = new IntrinsicsFit(optimizer, SETTINGS, devices.model(unknowns), none);
        return 1 - found.result().cost() / held.solve(sample).cost();
    }

    /** Whether the lens has rays nearly to the image's corners. A pinhole's polynomial may fold back before them. */
    private boolean covers(Calibration lens) {
        return pass.model(lens)
                .unproject(0.05 * lens.number("width"), 0.05 * lens.number("height"))
                .isFinite();
    }

    private Optional<Fitted> fit(MapSample start, List<Calibration> lenses) {
        List<LensUnknowns> unknowns = lenses.stream().map(LensUnknowns::new).toList();
        List<Intrinsics> priors = unknowns.stream().map(this::prior).toList();
        IntrinsicsFit fit = new IntrinsicsFit(optimizer, SETTINGS, devices.model(unknowns), priors);
        List<double[]> values = unknowns.stream().map(LensUnknowns::values).toList();
        MapSample sample = start;
        try {
            for (int round = 1; ; round++) {
                IntrinsicsFit.Result result = fit.solve(sample, values);
                double step = advance(values, result.intrinsics());
                sample = result.sample();
                if (step < Math.max(CONVERGED_STEP, result.intrinsics().get(0).sigma(LensUnknowns.FOCAL))
                        || round == MAX_ROUNDS) {
                    List<Calibration> found = IntStream.range(0, lenses.size())
                            .mapToObj(set -> unknowns.get(set).at(values.get(set)))
                            .toList();
                    found.forEach(pass::model);
                    return Optional.of(new Fitted(found, realisticSigma(result, LensUnknowns.FOCAL), result));
                }
            }
        } catch (InputException refusedByTheModel) {
            return Optional.empty();
        }
    }

    /** Moves the values towards those found, and returns the largest change asked for. */
    private static double advance(List<double[]> values, List<Intrinsics> found) {
        double longest = 0;
        for (int set = 0; set < values.size(); set++) {
            double[] own = values.get(set);
            Intrinsics target = found.get(set);
            double step = IntStream.range(0, own.length)
                    .filter(term -> term != LensUnknowns.READOUT)
                    .mapToDouble(term -> Math.abs(target.value(term) - own[term]))
                    .max()
                    .orElse(0);
            double share = Math.min(1, MAX_STEP / step);
            Arrays.setAll(own, term -> own[term] + share * (target.value(term) - own[term]));
            longest = Math.max(longest, step);
        }
        return longest;
    }

    /** About a calibration that was given, or else about an ideal lens in the image's middle. */
    private Intrinsics prior(LensUnknowns lens) {
        Calibration base = lens.base();
        double[] values = lens.values();
        if (!pass.isHeld()) {
            values[LensUnknowns.CX] = ((base.number("width") - 1) / 2 - base.number("cx")) / base.number("fx");
            values[LensUnknowns.CY] = ((base.number("height") - 1) / 2 - base.number("cy")) / base.number("fy");
            Arrays.fill(values, LensUnknowns.K1, values.length, 0);
        }
        double centre = CENTRE_PRIOR_SIGMA * lens.reach();
        double[] sigmas = {LOG_FOCAL_PRIOR_SIGMA, centre, centre, READOUT_PRIOR_SIGMA, K1_PRIOR_SIGMA, K2_PRIOR_SIGMA};
        return new Intrinsics(values, Arrays.copyOf(sigmas, values.length));
    }
}
