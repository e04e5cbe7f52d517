package dev.loupe.calibration;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.map.MapView;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Needs;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.plugin.Shared;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.CameraEstimator;
import dev.loupe.api.slam.FramePose;
import dev.loupe.toolkit.calibration.MapSample;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/** Fits the lens to samples of the map at growing intervals, and has the footage tracked again after a large change. */
@Part(
        name = "self-calibration",
        doc =
                "Finds or checks the focal length, distortion and principal point by bundle adjustment with samples of the map.",
        offers = Capability.FALLBACK)
final class SelfCalibration implements CameraEstimator {
    private static final int FIRST_FIT_KEYFRAMES = 6;

    /** Fewer keyframes cannot improve on a lens that is roughly known. */
    private static final int FIRST_REFIT_KEYFRAMES = 18;

    /** The next fit waits until the map has grown by this factor. */
    private static final double FIT_INTERVAL_FACTOR = 1.5;

    /** Fewer keyframes show one piece of the scene, whose own errors a fit takes for the lens. */
    private static final int MIN_VARIED_KEYFRAMES = 40;

    /** Beyond this, tracking again is dear, so the change that is left to a final refinement grows with the map. */
    private static final int MAX_CHEAP_PASS_KEYFRAMES = 60;

    private static final double MAX_DEFERRED_CHANGE_FACTOR = 3;

    /** Without a final refinement the last pass's lens is the result's, so it may be off by no more than this share. */
    private static final double MAX_UNREFINED_CHANGE = 0.012;

    /** A focal length is roughly known up to this sigma, as a share of it. */
    static final double MAX_ROUGH_SIGMA = 0.06;

    /** A less certain fit is followed only if it takes this share off the cost. */
    private static final double MIN_UNCERTAIN_GAIN = 0.3;

    /** A fit that adds this share to the cost has diverged, however certain it claims to be. Its priors add less. */
    private static final double MAX_COST_INCREASE = 0.15;

    /** A change of the lens counts beyond this multiple of its sigma. */
    static final double MIN_CHANGE_SIGMAS = 2;

    /** A smaller change counts where the lens in use is only a guess: its sigma is over this multiple of the fit's. */
    private static final double MIN_GUESS_SIGMA_FACTOR = 3;

    private static final double MIN_CHANGE_SIGMAS_FROM_GUESS = 0.7;
    private static final double MIN_LOG_ZOOM_STEP = 0.3;

    /** A new map takes up much of a lens's error. A saved one cannot, so the path gets it all. */
    private static final double LOCALISED_TOLERANCE_FACTOR = 0.5;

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
                    doc =
                            "The result is doubtful when the footage clearly disagrees with the lens in use by over this share, or by half of it when only localising.")
            double tolerance,

            @Option(
                    value = "{\"type\": \"five-point\", \"threshold\": 3, \"maxSamples\": 12}",
                    doc = "Starts a few keyframes again from their tracks, under another lens.")
            @Needs(Capability.POSE_FROM_BEARINGS)
            PoseSolver twoViewSolver,

            @Option(
                    value = "{\"type\": \"p3p\", \"threshold\": 10, \"maxSamples\": 15}",
                    doc = "Poses the others of those keyframes.")
            @Needs(Capability.POSE_FROM_POINTS)
            PoseSolver solver) {}

    private final Options options;
    private final MapView map;
    private final RunContext context;
    private final Rivals rivals;
    private int nextKeyframes;
    private boolean settled;
    private double lastFittedZoom = 1;

    @Inject
    SelfCalibration(Options options, MapView map, RunContext context) {
        this.options = options;
        this.map = map;
        this.context = context;
        rivals = new Rivals(map, options.twoViewSolver(), options.solver());
    }

    @Override
    public Optional<CameraEstimate> revise(Pass pass) {
        int keyframes = map.keyframeCount() - pass.firstKeyframe();
        int first = pass.camera().focalSigma() < MAX_ROUGH_SIGMA ? FIRST_REFIT_KEYFRAMES : FIRST_FIT_KEYFRAMES;
        if (!pass.canRepeat() || pass.number() + 1 >= options.passes()) {
            return Optional.empty();
        }
        boolean due = !settled && !pass.isHeld() && (keyframes >= Math.max(first, nextKeyframes) || zoomHasGrown(pass));
        if (!(due || pass.isOver())) {
            return Optional.empty();
        }
        nextKeyframes = (int) (FIT_INTERVAL_FACTOR * keyframes);
        boolean zoomed = isZoomed(pass);
        IntToDoubleFunction zoom = zoomed ? Zooms.of(pass.poses()) : frame -> 1;
        if (zoomed && pass.isOver()) {
            return Optional.of(Zooms.followed(pass, zoom));
        }
        return pass.isHeld() || (settled && pass.canAdopt())
                ? Optional.empty()
                : muchBetter(pass, new Devices(pass, map, zoom), leastChange(pass, keyframes));
    }

    /** A wrong lens may pass for a zoom that runs away, so the lens is fitted whenever the zoom has grown. */
    private boolean zoomHasGrown(Pass pass) {
        List<FramePose> poses = pass.poses();
        double zoom = poses.isEmpty() ? 1 : poses.get(poses.size() - 1).zoom();
        boolean grown = Math.abs(Math.log(zoom / lastFittedZoom)) > MIN_LOG_ZOOM_STEP;
        lastFittedZoom = grown ? zoom : lastFittedZoom;
        return grown;
    }

    /** Whether the tracker has followed a zoom that no fixed lens explains as well. A wrong lens can mimic one. */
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
            double factor = pass.isOver()
                    ? MAX_DEFERRED_CHANGE_FACTOR
                    : Math.max(1, (double) keyframes / MAX_CHEAP_PASS_KEYFRAMES);
            return Math.min(MAX_DEFERRED_CHANGE_FACTOR, factor) * options.trackAgain();
        }
        return pass.isOver() || keyframes > MAX_CHEAP_PASS_KEYFRAMES / 2
                ? Math.min(MAX_UNREFINED_CHANGE, options.trackAgain())
                : options.trackAgain();
    }

    private Optional<CameraEstimate> muchBetter(Pass pass, Devices devices, double least) {
        MapSample sample = (pass.isOver() ? Sampling.BROAD : Sampling.QUICK).of(map, pass);
        LensEstimation fit = new LensEstimation(options.optimizer(), pass, devices);
        LensEstimation.Fitted found = fit.best(sample).orElse(null);
        if (found == null) {
            return Optional.empty();
        }
        double change = devices.change(found.lenses());
        double sigma = found.focalSigma();
        settled = sigma < options.trackAgain() && change < least;
        boolean guessed = sigma < pass.camera().focalSigma() / MIN_GUESS_SIGMA_FACTOR
                && map.keyframeCount() >= MIN_VARIED_KEYFRAMES;
        boolean informed = sigma < MAX_ROUGH_SIGMA
                && change > (guessed ? MIN_CHANGE_SIGMAS_FROM_GUESS : MIN_CHANGE_SIGMAS) * sigma;
        boolean worthIt = change > least
                && !LastFit.isBetterKnown(pass, found, change)
                && (informed || change > MIN_CHANGE_SIGMAS * sigma)
                && fit.gain(sample, found) > (informed ? -MAX_COST_INCREASE : MIN_UNCERTAIN_GAIN);
        Optional<LensEstimation.Fitted> rival =
                informed || sigma <= options.trackAgain() ? Optional.empty() : winningRival(fit, least);
        return rival.or(() -> worthIt ? Optional.of(found) : Optional.empty())
                .map(better -> devices.with(better.lenses(), better.focalSigma()));
    }

    /** For a lens that is not even roughly known: another that fits better, with another shape of the scene. */
    private Optional<LensEstimation.Fitted> winningRival(LensEstimation fit, double least) {
        if (fit.pass().camera().focalSigma() <= MAX_ROUGH_SIGMA) {
            return Optional.empty();
        }
        return rivals.find(fit, /* anyLens= */ true)
                .filter(rival -> rival.wins()
                        && (rival.fitted().focalSigma() < MAX_ROUGH_SIGMA || rival.gain() > MIN_UNCERTAIN_GAIN))
                .map(Rivals.Rival::fitted)
                .filter(other -> fit.devices().change(other.lenses()) > least);
    }

    @Override
    public CameraEstimate conclude(Pass pass) {
        CameraWarnings warnings = new CameraWarnings(pass, context);
        boolean zoomed = isZoomed(pass);
        warnings.reportZooms(zoomed);
        if (zoomed) {
            return pass.camera();
        }
        Devices devices = new Devices(pass, map, frame -> 1);
        RunContext.Job<Optional<SlowZoom.Change>> slowZoom = null;
        if (devices.lenses().size() == 1 && pass.firstKeyframe() == 0 && !devices.isRig()) {
            MapSample sample = Sampling.THIN.of(map, pass);
            slowZoom = context.start("slowZoom", () -> new SlowZoom(options.optimizer(), pass, devices).find(sample));
        }
        double tolerance = options.tolerance() * (devices.isLocalised() ? LOCALISED_TOLERANCE_FACTOR : 1);
        LastFit last =
                new LastFit(new LensEstimation(options.optimizer(), pass, devices), map, rivals, warnings, tolerance);
        CameraEstimate best = pass.isHeld() ? last.check() : last.estimate();
        warnings.judge(best);
        if (slowZoom != null) {
            slowZoom.join().ifPresent(warnings::reportSlowZoom);
        }
        return best;
    }
}
