package dev.loupe.calibration;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.map.MapView;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.plugin.Shared;
import dev.loupe.api.slam.CameraEstimator;
import dev.loupe.api.slam.FramePose;
import dev.loupe.toolkit.calibration.MapSample;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/** Adjusts the lens with samples of the map at growing intervals, and has the footage tracked again when it has moved far. */
@Part(
        name = "self-calibration",
        doc =
                "Finds or checks the focal length, distortion and principal point by bundle adjustment with samples of the map.")
final class SelfCalibration implements CameraEstimator {
    private static final int FIRST_KEYFRAMES = 6;
    /** So few cannot improve on a lens that is roughly known. */
    private static final int FIRST_KEYFRAMES_AGAIN = 18;

    private static final double GROWTH = 1.5;

    /** Fewer show one piece of the scene, whose own errors a fit takes for the lens. */
    private static final int VARIED_KEYFRAMES = 40;

    /** After so many keyframes, tracking again is dear, and a final refinement is left up to three times as much to do. */
    private static final int EARLY_KEYFRAMES = 60;

    /** Without a final refinement the last pass's camera is the result's, so it must be as near as this share. */
    private static final double WITHOUT_REFINEMENT = 0.012;

    /** A focal length with a larger sigma, as a share of it, is followed only if the lens in use is plainly wrong. */
    private static final double ROUGHLY_KNOWN = 0.06;

    /** It is, if the fit takes this share off the cost. */
    private static final double PLAINLY_WRONG = 0.3;

    /** A fit that adds this share to the cost has diverged, however certain it claims to be. Its priors alone add less. */
    private static final double DIVERGED = 0.15;

    /** A map's tracks cannot be refitted to a lens that differs by more than this share. */
    private static final double MOST_ADOPTED = 0.1;

    /** A focal length that is less certain than this share is no better than the one in use. */
    private static final double UNKNOWN = 0.08;

    private static final double ZOOM_STEP = 0.3;

    record Options(
            @Shared @Option(value = "ejml", doc = "Adjusts the lens together with samples of the map.")
            Optimizer optimizer,

            @Option(
                    value = "0.02",
                    min = 0.001,
                    max = 1,
                    doc = "The footage is tracked again when the lens has changed by this share.")
            double trackAgain,

            @Option(
                    value = "7",
                    min = 1,
                    max = 12,
                    doc = "The most times that the footage, or its beginning, is tracked.")
            int passes,

            @Option(
                    value = "0.05",
                    min = 0.001,
                    max = 10,
                    doc = "Warn when the footage disagrees with a given focal length by over this share.")
            double tolerance) {}

    private final Options options;
    private final MapView map;
    private final RunContext context;
    private int nextKeyframes;
    private boolean settled;
    private double zoomLookedAt = 1;

    @Inject
    SelfCalibration(Options options, MapView map, RunContext context) {
        this.options = options;
        this.map = map;
        this.context = context;
    }

    @Override
    public Optional<CameraEstimate> revise(Pass pass) {
        int keyframes = map.keyframeCount() - pass.firstKeyframe();
        int first = pass.camera().focalSigma() < ROUGHLY_KNOWN ? FIRST_KEYFRAMES_AGAIN : FIRST_KEYFRAMES;
        if (!pass.canRepeat() || pass.number() + 1 >= options.passes()) {
            return Optional.empty();
        }
        boolean due = !settled && !pass.isHeld() && (keyframes >= Math.max(first, nextKeyframes) || zoomHasGrown(pass));
        if (!(due || pass.isOver())) {
            return Optional.empty();
        }
        nextKeyframes = (int) (GROWTH * keyframes);
        boolean zoomed = isZoomed(pass);
        IntToDoubleFunction zoom = zoomed ? Zooms.of(pass.poses()) : frame -> 1;
        if (zoomed && pass.isOver()) {
            return Optional.of(Zooms.followed(pass, zoom));
        }
        return pass.isHeld() || (settled && pass.canAdopt())
                ? Optional.empty()
                : muchBetter(pass, new Devices(pass, map, zoom), leastChange(pass, keyframes));
    }

    /** A wrong lens may pass for a zoom that runs away, so it is looked at whenever that has gone much further. */
    private boolean zoomHasGrown(Pass pass) {
        double zoom = pass.poses().stream()
                .reduce((earlier, later) -> later)
                .map(FramePose::zoom)
                .orElse(1.0);
        boolean grown = Math.abs(Math.log(zoom / zoomLookedAt)) > ZOOM_STEP;
        zoomLookedAt = grown ? zoom : zoomLookedAt;
        return grown;
    }

    /** Whether the tracker has followed a zoom that one fixed lens cannot explain as well: under a wrong lens, a turn can look like one. */
    private boolean isZoomed(Pass pass) {
        List<FramePose> poses = pass.poses();
        if (!Zooms.measuredIn(poses) || pass.camera().stretches().stream().anyMatch(stretch -> stretch.device() > 0)) {
            return false;
        }
        MapSample sample = Sampling.QUICK.of(map, pass.firstKeyframe(), Zooms.of(poses));
        ToDoubleFunction<IntToDoubleFunction> cost =
                zoom -> new LensEstimation(options.optimizer(), pass, new Devices(pass, map, zoom))
                        .best(sample)
                        .map(found -> found.result().cost())
                        .orElse(Double.POSITIVE_INFINITY);
        return cost.applyAsDouble(Zooms.of(poses)) <= cost.applyAsDouble(frame -> 1);
    }

    private double leastChange(Pass pass, int keyframes) {
        if (pass.canAdopt()) {
            return (pass.isOver() ? 3 : Math.min(3, Math.max(1, (double) keyframes / EARLY_KEYFRAMES)))
                    * options.trackAgain();
        }
        return pass.isOver() || keyframes > EARLY_KEYFRAMES / 2
                ? Math.min(WITHOUT_REFINEMENT, options.trackAgain())
                : options.trackAgain();
    }

    private Optional<CameraEstimate> muchBetter(Pass pass, Devices devices, double least) {
        MapSample sample = (pass.isOver() ? Sampling.BROAD : Sampling.QUICK).of(map, pass.firstKeyframe());
        LensEstimation fit = new LensEstimation(options.optimizer(), pass, devices);
        LensEstimation.Fitted found = fit.best(sample).orElse(null);
        if (found == null) {
            return Optional.empty();
        }
        double change = devices.change(found.lenses());
        double sigma = found.focalSigma();
        settled = sigma < options.trackAgain() && change < least;
        // A mere guess gives way sooner than an estimate does.
        boolean guessed = sigma < pass.camera().focalSigma() / 3 && map.keyframeCount() >= VARIED_KEYFRAMES;
        boolean informed = sigma < ROUGHLY_KNOWN && change > (guessed ? 0.7 : 2) * sigma;
        boolean worthIt = change > least
                && (informed || change > 2 * sigma)
                && fit.gain(sample, found) > (informed ? -DIVERGED : PLAINLY_WRONG);
        return worthIt ? Optional.of(devices.with(found.lenses(), sigma)) : Optional.empty();
    }

    @Override
    public CameraEstimate conclude(Pass pass) {
        CameraEstimate used = pass.camera();
        Findings findings = new Findings(pass, context);
        boolean zoomed = isZoomed(pass);
        findings.reportZooms(zoomed);
        if (zoomed) {
            return used;
        }
        Devices devices = new Devices(pass, map, frame -> 1);
        LensEstimation fit = new LensEstimation(options.optimizer(), pass, devices);
        Optional<RunContext.Job<Optional<SlowZoom.Change>>> slowZoom = Optional.of(map)
                .filter(any -> devices.lenses().size() == 1 && pass.firstKeyframe() == 0)
                .map(whole -> Sampling.THIN.of(whole, 0))
                .map(sample -> context.start("slowZoom", () -> new SlowZoom(options.optimizer(), pass).find(sample)));
        CameraEstimate best = used;
        if (pass.isHeld()) {
            check(pass, fit, findings);
        } else {
            best = fit.best(Sampling.FINE.of(map, pass.firstKeyframe()))
                    .map(found -> choose(used, found, devices))
                    .orElse(used);
            findings.judge(best);
        }
        slowZoom.flatMap(RunContext.Job::join).ifPresent(findings::reportSlowZoom);
        return best;
    }

    /** The closer look is taken only if a quick one finds a gap. */
    private void check(Pass pass, LensEstimation fit, Findings findings) {
        CameraEstimate given = pass.camera();
        fit.best(Sampling.GLANCE.of(map, pass.firstKeyframe()))
                .filter(rough -> Findings.gap(rough, given)
                        > Math.max(rough.focalSigma(), options.tolerance() - rough.focalSigma()))
                .flatMap(rough -> fit.best((Findings.gap(rough, given) > MOST_ADOPTED ? Sampling.BROAD : Sampling.FINE)
                        .of(map, pass.firstKeyframe())))
                .ifPresent(found -> findings.check(found, options.tolerance()));
    }

    /** The fit if it says more than what is in use; otherwise that, with a sigma that covers the fit. */
    private static CameraEstimate choose(CameraEstimate used, LensEstimation.Fitted found, Devices devices) {
        double change = devices.change(found.lenses());
        double sigma = found.focalSigma();
        boolean disagrees = change > 2 * sigma;
        if ((sigma < UNKNOWN || disagrees) && change < MOST_ADOPTED) {
            return devices.with(found.lenses(), sigma);
        }
        double covering = Math.hypot(sigma, change);
        return new CameraEstimate(
                used.calibration(),
                used.source(),
                disagrees || used.source() == CameraEstimate.Source.ESTIMATED
                        ? covering
                        : Math.min(covering, used.focalSigma()),
                used.stretches());
    }
}
