package dev.loupe.calibration;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.CameraEstimator;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;

/** Tells the user what the footage says of its camera. */
record CameraWarnings(CameraEstimator.Pass pass, RunContext context) {
    /** A focal length with a larger sigma, as a share of it, counts as unknown. */
    private static final double MAX_KNOWN_SIGMA = 0.025;

    /** By what share of a fitted focal length the one in use is off. */
    static double gap(LensEstimation.Fitted found, CameraEstimate used) {
        double ratio = found.lenses().get(0).number("fx") / used.calibration().number("fx");
        return Math.max(ratio, 1 / ratio) - 1;
    }

    /** {@code unresolved} says that the map holds frames of several focal lengths, not resampled to one. */
    void reportZooms(boolean unresolved) {
        IntToDoubleFunction tracked = Zooms.of(pass.poses());
        if (!unresolved && pass.camera().stretches().stream().allMatch(stretch -> stretch.device() == 0)) {
            for (String zoom : Zooms.describe(pass, tracked)) {
                context.warn("the tracker believed that " + zoom + ", but one fixed lens fits better, so the map may be"
                        + " deformed there; --set tracker.followZoom=false avoids it");
            }
        }
        String outcome = unresolved
                ? "; only the tracker has followed it, so loops, metres and exports may be wrong from there on"
                : "; it is followed, and summary.json has the lens of each stretch";
        CameraEstimate followed = unresolved ? Zooms.followed(pass, tracked) : pass.camera();
        Zooms.describe(pass, Zooms.of(followed)).forEach(zoom -> context.warn(zoom + outcome));
    }

    /** Warns if a given calibration is off by over a share, and by more than chance. */
    void check(LensEstimation.Fitted found, double tolerance) {
        double gap = gap(found, pass.camera());
        if (gap > tolerance && gap > SelfCalibration.MIN_CHANGE_SIGMAS * found.focalSigma()) {
            Calibration given = pass.camera().calibration();
            Calibration fits = found.lenses().get(0);
            context.warn(String.format(
                    Locale.ROOT,
                    "the footage disagrees with %s: it fits a focal length of %.1f pixels (a field of view of %.1f degrees), not %.1f. The given one is kept; %s",
                    given.origin(),
                    fits.number("fx") * pass.reduction(),
                    pass.model(fits).fieldOfView(),
                    given.number("fx") * pass.reduction(),
                    "--refine-camera, or no --fix-camera, adopts the footage's"));
        }
    }

    void reportSlowZoom(SlowZoom.Change change) {
        context.warn(String.format(
                Locale.ROOT,
                "the focal length seems to change by %+.0f %% or more between frames %d and %d, too slowly to be followed, so the map is deformed there: map the parts before and after with --frames",
                100 * (change.factor() - 1),
                change.from(),
                change.to()));
    }

    void judge(CameraEstimate estimate) {
        if (estimate.focalSigma() > MAX_KNOWN_SIGMA) {
            context.warn(String.format(
                    Locale.ROOT,
                    "the footage hardly shows the focal length, which is uncertain by %.0f %%, so the map may be stretched along the line of sight."
                            + " Straight travel and a view straight down cannot show it: turn and tilt the camera while it moves, or give --camera FILE",
                    100 * estimate.focalSigma()));
        }
    }
}
