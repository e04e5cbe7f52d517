package dev.loupe.calibration;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.CameraEstimator;
import dev.loupe.api.verdict.Reason;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/** Tells the user what the footage says of its camera. */
record CameraWarnings(CameraEstimator.Pass pass, RunContext context) {
    /** A focal length with a larger sigma, as a share of it, counts as unknown. */
    private static final double MAX_KNOWN_SIGMA = 0.05;

    private static final String UNFOLLOWED_ZOOM = "unfollowed-zoom";

    /** {@code unresolved} says that the map holds frames of several focal lengths, not resampled to one. */
    void reportZooms(boolean unresolved) {
        IntToDoubleFunction tracked = Zooms.of(pass.poses());
        if (!unresolved && pass.camera().stretches().stream().allMatch(stretch -> stretch.device() == 0)) {
            for (Zooms.Zoom zoom : Zooms.find(pass, tracked)) {
                String message =
                        "the tracker believed that " + zoom + ", but one fixed lens fits better, so the map may be"
                                + " deformed there; --set tracker.followZoom=false avoids it";
                context.doubt(Reason.doubtful("false-zoom", message).withFrames(zoom.frames()));
            }
        }
        CameraEstimate followed = unresolved ? Zooms.followed(pass, tracked) : pass.camera();
        for (Zooms.Zoom zoom : Zooms.find(pass, Zooms.of(followed))) {
            if (unresolved) {
                String message = zoom
                        + "; only the tracker has followed it, so loops, metres and exports may be wrong from there on:"
                        + " map the parts before and after with --frames";
                context.doubt(Reason.doubtful(UNFOLLOWED_ZOOM, message)
                        .withFrames(new Reason.Frames(zoom.frames().first(), pass.lastFrame())));
            } else {
                context.warn(zoom + "; it is followed, and summary.json has the lens of each stretch");
            }
        }
    }

    /** A given lens is not the footage's. It is a reason if that is {@code certain}, and otherwise a warning. */
    void disagree(LensEstimation.Fitted found, boolean certain) {
        Calibration given = pass.camera().calibration();
        String message = "the footage disagrees with " + given.origin() + ": it fits " + describe(found) + ", not "
                + describe(given)
                + ". The given one is kept, so distances and turns may be off by as much. It may be for"
                + " another camera, mode, zoom or crop; --refine-camera, or no --fix-camera, adopts the footage's";
        if (certain) {
            context.doubt(Reason.doubtful("wrong-calibration", message));
        } else {
            context.warn(message);
        }
    }

    void doubtShape(Rivals.Rival rival) {
        Calibration used = pass.camera().calibration();
        String how = rival.wins() ? "better" : "about as well";
        String message = new LensUnknowns(used).isLong()
                ? "the scene's mirror image in depth fits the footage " + how + ", so the camera may go round"
                        + " it the wrong way. A long lens hardly tells the two apart: start at other --frames, or film from nearer with a wider lens"
                : String.format(
                        Locale.ROOT,
                        "another shape of the scene, seen through another lens, fits the footage %s: %s, where the map"
                                + " has %s. The camera's turns may be wrong throughout; if that is the lens, run it with --fov %.0f, or give its calibration",
                        how,
                        describe(rival.fitted()),
                        describe(used),
                        pass.model(rival.fitted().lenses().get(0)).fieldOfView());
        context.doubt(Reason.doubtful("rival-solution", message));
    }

    /** The fit is empty if it has left what the camera models allow. */
    void doubtUnsettled(Optional<LensEstimation.Fitted> found) {
        String outcome =
                found.map(last -> "the last fit gives " + describe(last)).orElse("no lens fits the finished map");
        context.doubt(Reason.doubtful(
                "unsettled-lens",
                "the estimate of the lens has not settled, so the whole path may be deformed: the footage was tracked with "
                        + describe(pass.camera().calibration()) + ", but " + outcome
                        + ". Start from a nearer --fov, or give --camera FILE"));
    }

    void doubtUnconfirmed() {
        context.doubt(Reason.doubtful(
                "unconfirmed-lens",
                "the frames were localised with " + describe(pass.camera().calibration())
                        + ", and show too little of the map's depth to confirm it. With another lens they stand nearer"
                        + " or farther; give --camera FILE"));
    }

    private String describe(LensEstimation.Fitted found) {
        return describe(found.lenses().get(0));
    }

    private String describe(Calibration lens) {
        return String.format(
                Locale.ROOT,
                "a focal length of %.1f pixels (a field of view of %.1f degrees)",
                lens.number("fx") * pass.reduction(),
                pass.model(lens).fieldOfView());
    }

    void reportSlowZoom(SlowZoom.Change change) {
        String message = String.format(
                Locale.ROOT,
                "the focal length seems to change by %+.0f %% or more between frames %d and %d, too slowly to be followed, so the map is deformed there: map the parts before and after with --frames",
                100 * (change.factor() - 1),
                change.from(),
                change.to());
        context.doubt(
                Reason.doubtful(UNFOLLOWED_ZOOM, message).withFrames(new Reason.Frames(change.from(), change.to())));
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
