package dev.loupe.calibration;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.map.MapView;
import dev.loupe.api.slam.CameraEstimator;
import dev.loupe.toolkit.calibration.MapSample;
import java.util.Optional;

/**
 * What the finished map says of the lens with which it was tracked.
 *
 * @param tolerance the share by which that lens may be off without harm
 */
record LastFit(LensEstimation fit, MapView map, Rivals rivals, CameraWarnings warnings, double tolerance) {
    /** A map's tracks cannot be refitted to a lens that differs by more than this share. */
    private static final double MAX_ADOPTED_CHANGE = 0.1;

    /** A focal length that is less certain than this share is no better than the one in use. */
    private static final double MAX_USEFUL_SIGMA = 0.08;

    /** A lens is contradicted beyond this multiple of the fit's sigma. */
    private static final double MIN_CONTRADICTION_SIGMAS = 3;

    /** A map that leaves the focal length less certain than these shares may have the wrong shape. */
    private static final double MAX_UNRIVALLED_SIGMA = 0.025;

    private static final double MAX_UNRIVALLED_GLANCE_SIGMA = 0.15;

    /** Whether the run began with an earlier estimate that agrees with a fit, and is more certain. */
    static boolean isBetterKnown(CameraEstimator.Pass pass, LensEstimation.Fitted found, double change) {
        double known = pass.camera().focalSigma();
        return isEarlierEstimate(pass)
                && known < found.focalSigma()
                && change < SelfCalibration.MIN_CHANGE_SIGMAS * Math.hypot(known, found.focalSigma());
    }

    private static boolean isEarlierEstimate(CameraEstimator.Pass pass) {
        return pass.number() == 0 && pass.camera().source() == CameraEstimate.Source.ESTIMATED;
    }

    /** For a lens that is held. The closer look is taken only if a quick one finds a gap. */
    CameraEstimate check() {
        CameraEstimate given = fit.pass().camera();
        LensEstimation.Fitted rough =
                fit.best(Sampling.GLANCE.of(map, fit.pass())).orElse(null);
        if (rough == null) {
            return given;
        }
        Optional<Rivals.Rival> rival = rival(rough.focalSigma() > MAX_UNRIVALLED_GLANCE_SIGMA);
        if (rival.isPresent()) {
            warnings.doubtShape(rival.get());
        } else if (change(rough) > Math.max(rough.focalSigma(), tolerance - rough.focalSigma())) {
            Sampling closer = change(rough) > MAX_ADOPTED_CHANGE ? Sampling.BROAD : Sampling.FINE;
            fit.best(closer.of(map, fit.pass())).ifPresent(this::compare);
        }
        return given;
    }

    private void compare(LensEstimation.Fitted found) {
        double sigmas = change(found) / found.focalSigma();
        if (change(found) > Math.log1p(tolerance) && sigmas > SelfCalibration.MIN_CHANGE_SIGMAS) {
            warnings.disagree(found, sigmas > MIN_CONTRADICTION_SIGMAS);
        }
    }

    /** For a lens that is being estimated. Its sigma covers a rival's lens. */
    CameraEstimate estimate() {
        CameraEstimate used = fit.pass().camera();
        if (fit.devices().isLocalised() && fit.pass().poses().isEmpty()) {
            return used;
        }
        MapSample sample = Sampling.FINE.of(map, fit.pass());
        Optional<LensEstimation.Fitted> found = fit.best(sample);
        double sigma = found.map(LensEstimation.Fitted::focalSigma).orElse(Double.POSITIVE_INFINITY);
        CameraEstimate best = found.map(this::choose).orElse(used);
        Rivals.Rival rival = rival(sigma > MAX_UNRIVALLED_SIGMA).orElse(null);
        if (rival != null) {
            warnings.doubtShape(rival);
            double covering = Math.hypot(best.focalSigma(), change(rival.fitted()));
            return new CameraEstimate(best.calibration(), best.source(), covering, best.stretches());
        }
        double known = isEarlierEstimate(fit.pass()) ? Math.min(sigma, used.focalSigma()) : sigma;
        if (fit.devices().isLocalised() && known > tolerance) {
            warnings.doubtUnconfirmed();
        } else if (found.isEmpty()
                ? sample.landmarkCount() >= LensEstimation.MIN_LANDMARKS
                : isUnsettled(found.get())) {
            warnings.doubtUnsettled(found);
        }
        return best;
    }

    /** Whether the fit is still moving, or has clearly gone farther than the map can follow. */
    private boolean isUnsettled(LensEstimation.Fitted found) {
        double reach = fit.pass().canAdopt() ? MAX_ADOPTED_CHANGE : tolerance;
        return !found.converged()
                || change(found) > Math.max(reach, SelfCalibration.MIN_CHANGE_SIGMAS * found.focalSigma());
    }

    /** A rival that merely fits as well counts only if what is known of the lens does not rule it out. */
    private Optional<Rivals.Rival> rival(boolean uncertain) {
        CameraEstimate used = fit.pass().camera();
        boolean isLong = new LensUnknowns(used.calibration()).isLong();
        boolean isOpen =
                used.source() == CameraEstimate.Source.ESTIMATED && used.focalSigma() > SelfCalibration.MAX_ROUGH_SIGMA;
        return uncertain || isLong
                ? rivals.find(fit, /* anyLens= */ uncertain).filter(rival -> rival.wins() || isLong || isOpen)
                : Optional.empty();
    }

    /** The fit if it says more than what is in use; otherwise that, with a sigma that covers the fit. */
    private CameraEstimate choose(LensEstimation.Fitted found) {
        CameraEstimate used = fit.pass().camera();
        double change = change(found);
        double sigma = found.focalSigma();
        if (isBetterKnown(fit.pass(), found, change)) {
            return used;
        }
        boolean disagrees = change > SelfCalibration.MIN_CHANGE_SIGMAS * sigma;
        if ((sigma < MAX_USEFUL_SIGMA || disagrees) && change < MAX_ADOPTED_CHANGE && !isUnsettled(found)) {
            return fit.devices().with(found.lenses(), sigma);
        }
        boolean replaced = disagrees || used.source() == CameraEstimate.Source.ESTIMATED;
        // Tracks are chosen to fit the lens in use. The less they say of it, the more a fit merely repeats it.
        double inflated = sigma * Math.hypot(1, sigma / MAX_USEFUL_SIGMA);
        // An estimate from this footage must not be counted twice, but a wide guess adds what it knows.
        double unbiased = used.focalSigma() > LensEstimation.LOG_FOCAL_PRIOR_SIGMA
                ? 1 / Math.hypot(1 / used.focalSigma(), 1 / inflated)
                : Math.min(used.focalSigma(), inflated);
        double covering = Math.min(
                Math.max(unbiased, Math.hypot(sigma, change)), replaced ? Double.POSITIVE_INFINITY : used.focalSigma());
        return new CameraEstimate(used.calibration(), used.source(), covering, used.stretches());
    }

    private double change(LensEstimation.Fitted found) {
        return fit.devices().change(found.lenses());
    }
}
