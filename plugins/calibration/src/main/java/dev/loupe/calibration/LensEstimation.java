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

    static final int MIN_LANDMARKS = 60;

    /** A fisheye must take this share off the pinhole's cost. */
    private static final double MIN_FISHEYE_GAIN = 0.03;

    /** A fisheye is tried where the pinhole's k1 moves the corner inwards by this share. */
    private static final double MIN_BARREL_DISTORTION = 0.08;

    private static final int MAX_ROUNDS = 5;

    /** A round that changes no unknown by more, or by more than the focal length's sigma, is the last. */
    private static final double CONVERGED_STEP = 0.02;

    /** One round changes no unknown by more, since the rays are linearised. */
    private static final double MAX_STEP = 0.4;

    /** The damping after an overshoot, as a multiple of the sample's cost. */
    private static final double DAMPING_IN_COSTS = 2;

    /** Under a wrong lens the right matches of a localised frame lie far off, so its loss is narrowed by steps. */
    private static final double[] WIDE_LOSS_SIGMAS = {16, 4};

    static final SolverSettings SETTINGS =
            SolverSettings.steps(10).withTolerance(1e-4).withLoss(new Loss(Loss.Kind.CAUCHY, 1));

    /** Through a long lens the cost's valley is long and curved, and damped steps creep along it. */
    static final SolverSettings LONG_LENS_SETTINGS =
            new SolverSettings(30, 1e-4, SETTINGS.loss(), SolverSettings.Method.DOG_LEG);

    /**
     * They creep in the last estimate's long windows too, so that begins with bolder steps. Those wander from a lens
     * that is not even roughly known, and stall where many points have no parallax, so damped steps finish it.
     */
    private static final SolverSettings BOLD_SETTINGS = SETTINGS.withMethod(SolverSettings.Method.DOG_LEG);

    /**
     * @param lenses by device
     * @param converged false if the focal length was still moving in the last round
     */
    record Fitted(List<Calibration> lenses, double focalSigma, IntrinsicsFit.Result result, boolean converged) {}

    /** Empty if the fit leaves what the camera models allow. */
    Optional<Fitted> best(MapSample sample) {
        if (sample.landmarkCount() < MIN_LANDMARKS) {
            return Optional.empty();
        }
        Optional<Fitted> same = fit(sample, devices.lenses());
        // A pinhole that has folded back has deformed the sample, and is no start for the other model.
        Optional<Fitted> sound =
                same.filter(found -> !new LensUnknowns(found.lenses().get(0)).is(LensUnknowns.PINHOLE)
                        || covers(found.lenses().get(0)));
        List<Calibration> swapped = new ArrayList<>(sound.map(Fitted::lenses).orElse(devices.lenses()));
        LensUnknowns first = new LensUnknowns(swapped.get(0));
        boolean pinholeStands = first.is(LensUnknowns.PINHOLE)
                && sound.isPresent()
                && first.values()[LensUnknowns.K1] * Math.pow(first.reach(), 2) >= -MIN_BARREL_DISTORTION;
        if (!first.hasDistortion() || pinholeStands || pass.isHeld()) {
            return same;
        }
        swapped.set(0, first.otherModel(pass.model(first.base())));
        Optional<Fitted> other = fit(sound.map(found -> found.result().sample()).orElse(sample), swapped);
        Optional<Fitted> pinhole = first.is(LensUnknowns.PINHOLE) ? same : other;
        Optional<Fitted> fisheye = first.is(LensUnknowns.PINHOLE) ? other : same;
        if (pinhole.isEmpty() || fisheye.isEmpty()) {
            return pinhole.isEmpty() ? fisheye : pinhole;
        }
        boolean pinholeServes = covers(pinhole.get().lenses().get(0))
                && !fisheye.get().result().beats(pinhole.get().result(), MIN_FISHEYE_GAIN);
        return pinholeServes ? pinhole : fisheye;
    }

    /** The sigma of the logarithm of a focal length, with the errors that the fit does not model. */
    static double realisticSigma(IntrinsicsFit.Result fit, double formal) {
        double rmsError = Math.sqrt(fit.cost() / Math.max(1, fit.sample().observationCount()));
        return Math.hypot(MIN_FOCAL_SIGMA, formal * Math.max(1, SIGMA_INFLATION * rmsError));
    }

    /** The share that a fit takes off the cost that the sample has under the pass's own lenses. */
    double gain(MapSample sample, Fitted found) {
        return 1
                - found.result().cost()
                        / adjust(sample, devices.lenses(), SETTINGS).cost();
    }

    /** Adjusts a sample under lenses that are held. */
    IntrinsicsFit.Result adjust(MapSample sample, List<Calibration> lenses, SolverSettings settings) {
        return held(lenses, settings).solve(sample);
    }

    IntrinsicsFit held(List<Calibration> lenses, SolverSettings settings) {
        List<LensUnknowns> unknowns = lenses.stream().map(LensUnknowns::new).toList();
        List<Intrinsics> none = Collections.nCopies(unknowns.size(), new Intrinsics(new double[0], new double[0]));
        return new IntrinsicsFit(optimizer, settings, devices.model(unknowns), none);
    }

    /** Whether the lens has rays nearly to the image's corners. A pinhole's polynomial may fold back before them. */
    private boolean covers(Calibration lens) {
        return pass.model(lens)
                .unproject(0.05 * lens.number("width"), 0.05 * lens.number("height"))
                .isFinite();
    }

    /**
     * The best lenses near some, of the same models. Under linearised rays a long step towards a longer lens takes up
     * to the whole cost off, whatever the footage shows. So once a round has overshot, the steps are damped as much.
     */
    Optional<Fitted> fit(MapSample start, List<Calibration> lenses) {
        List<LensUnknowns> unknowns = lenses.stream().map(LensUnknowns::new).toList();
        List<double[]> values = unknowns.stream().map(devices::start).toList();
        boolean last = pass.isOver() && !pass.isHeld() && pass.camera().focalSigma() < SelfCalibration.MAX_ROUGH_SIGMA;
        SolverSettings settings = unknowns.get(0).isLong() ? LONG_LENS_SETTINGS : SETTINGS;
        MapSample sample = start;
        double damping = 0;
        try {
            for (double width : devices.isLocalised() ? WIDE_LOSS_SIGMAS : new double[0]) {
                IntrinsicsFit.Result rough =
                        solve(sample, unknowns, values, 0, SETTINGS.withLoss(new Loss(Loss.Kind.CAUCHY, width)));
                advance(values, rough.intrinsics());
                sample = rough.sample();
            }
            if (last && !unknowns.get(0).isLong()) {
                IntrinsicsFit.Result bold = solve(sample, unknowns, values, 0, BOLD_SETTINGS);
                advance(values, bold.intrinsics());
                sample = bold.sample();
            }
            for (int round = 1; ; round++) {
                IntrinsicsFit.Result result = solve(sample, unknowns, values, damping, settings);
                double logFocal = values.get(0)[LensUnknowns.FOCAL];
                if (result.intrinsics().get(0).value(LensUnknowns.FOCAL) > logFocal + MAX_STEP && damping == 0) {
                    IntrinsicsFit.Result held = adjust(sample, at(unknowns, values), SETTINGS);
                    damping = DAMPING_IN_COSTS * held.cost();
                    result = solve(held.sample(), unknowns, values, damping, settings);
                }
                sample = result.sample();
                // The damping has shortened the step and the sigma, and both are wanted without it.
                Intrinsics first = result.intrinsics().get(0);
                double information = Math.pow(first.sigma(LensUnknowns.FOCAL), -2);
                double formal = 1 / Math.sqrt(Math.max(information - damping, Math.pow(LOG_FOCAL_PRIOR_SIGMA, -2)));
                double focalStep = Math.abs(first.value(LensUnknowns.FOCAL) - logFocal) * information * formal * formal;
                double enough = Math.max(CONVERGED_STEP, formal);
                if (Math.max(advance(values, result.intrinsics()), focalStep) < enough || round == MAX_ROUNDS) {
                    boolean converged = focalStep < enough;
                    List<Calibration> found = at(unknowns, values);
                    found.forEach(pass::model);
                    double sigma = Math.hypot(realisticSigma(result, formal), converged ? 0 : focalStep);
                    return Optional.of(new Fitted(found, sigma, result, converged));
                }
            }
        } catch (InputException refusedByTheModel) {
            return Optional.empty();
        }
    }

    private static List<Calibration> at(List<LensUnknowns> unknowns, List<double[]> values) {
        return IntStream.range(0, unknowns.size())
                .mapToObj(set -> unknowns.get(set).at(values.get(set)))
                .toList();
    }

    /** One round, in which a step of a focal length's logarithm costs its square times the damping. */
    private IntrinsicsFit.Result solve(
            MapSample sample,
            List<LensUnknowns> unknowns,
            List<double[]> values,
            double damping,
            SolverSettings settings) {
        List<Intrinsics> priors = IntStream.range(0, unknowns.size())
                .mapToObj(set -> prior(unknowns.get(set), values.get(set)[LensUnknowns.FOCAL], damping))
                .toList();
        return new IntrinsicsFit(optimizer, settings, devices.model(unknowns), priors).solve(sample, values);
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
    private Intrinsics prior(LensUnknowns lens, double logFocal, double damping) {
        Calibration base = lens.base();
        double[] values = lens.values();
        if (!pass.isHeld()) {
            values[LensUnknowns.CX] = ((base.number("width") - 1) / 2 - base.number("cx")) / base.number("fx");
            values[LensUnknowns.CY] = ((base.number("height") - 1) / 2 - base.number("cy")) / base.number("fy");
            Arrays.fill(values, LensUnknowns.K1, values.length, 0);
        }
        double centre = CENTRE_PRIOR_SIGMA * lens.reach();
        double focal = LOG_FOCAL_PRIOR_SIGMA / Math.sqrt(1 + damping * LOG_FOCAL_PRIOR_SIGMA * LOG_FOCAL_PRIOR_SIGMA);
        values[LensUnknowns.FOCAL] = logFocal * damping * focal * focal;
        double[] sigmas = {focal, centre, centre, READOUT_PRIOR_SIGMA, K1_PRIOR_SIGMA, K2_PRIOR_SIGMA};
        return new Intrinsics(values, Arrays.copyOf(sigmas, values.length));
    }
}
