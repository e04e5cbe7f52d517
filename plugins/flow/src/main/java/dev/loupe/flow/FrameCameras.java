package dev.loupe.flow;

import dev.loupe.api.camera.CameraCorrection;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.toolkit.calibration.RollingCamera;
import dev.loupe.toolkit.calibration.Velocity;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Gives each frame its own camera: the run's, at the frame's zoom, and moving while its rows are read. Otherwise a zoom
 * would pass for a step forwards, a tremor for a zoom, and the tracks that show the difference for outliers.
 */
final class FrameCameras {
    private static final int MIN_LANDMARKS = 30;
    private static final int MAX_LANDMARKS = 120;

    /**
     * The robust cost of a landmark's own noise. A frame with no more has nothing to explain, and is spared the fit.
     */
    private static final double NOISE_COST = 0.25;

    /** A frame stands out at this multiple of the cost of the frames before. Of the others, one in a few is fitted. */
    private static final double MIN_COST_FACTOR = 1.4;

    private static final double USUAL_COST_RATE = 0.05;
    private static final int FIT_STRIDE = 5;

    /** A velocity that moves the picture's edge by less is not worth posing the frame again. */
    private static final double MIN_SHIFT_PIXELS = 0.5;

    /** The step of the finite difference by the log zoom. */
    private static final double LOG_ZOOM_STEP = 1e-4;

    /** A smaller change of the log zoom moves the picture by about a pixel, and starts nothing. */
    private static final double MIN_LOG_ZOOM_STEP = 0.005;

    /** How far a camera may be from its predicted place, along its axis. */
    private static final double STEP_SIGMA_IN_RANGES = 0.1;

    /** Matches that have spread by less are no switch of lens. */
    private static final double MIN_LOG_ZOOM_OF_SWITCH = 0.06;

    /**
     * How a frame moved.
     *
     * @param step from the frame before, with its translation in ranges of the scene
     * @param velocity at the frame itself
     * @param sweep the turn from its first row to its last, as its bearings allow for it
     */
    private record Motion(int frame, Velocity step, Velocity velocity, Vec3 sweep) {}

    private final CameraModel own;
    private final MapStore store;
    private final boolean hasOneLens;
    private final boolean followsZoom;
    private final Zoom zoom = new Zoom();
    private final Shutter shutter;
    private final Map<Integer, Motion> ofKeyframes = new HashMap<>();

    /** Of the last frame that got a pose. */
    private Motion before = new Motion(-2, Velocity.NONE, Velocity.NONE, Vec3.ZERO);

    /** That for which the latest frame's camera allows. */
    private Velocity velocity = Velocity.NONE;

    /** That which its pose gives. */
    private Velocity measured = Velocity.NONE;

    private CameraModel camera;
    private double usualCost;

    FrameCameras(CameraModel own, MapStore store, boolean followZoom) {
        this.own = own;
        this.store = store;
        shutter = new Shutter(own.pixelAngle());
        hasOneLens = LensBend.suits(own);
        followsZoom = followZoom && hasOneLens;

        camera = own;
    }

    /** The run's camera. */
    CameraModel own() {
        return own;
    }

    /** That of the latest frame. */
    CameraModel camera() {
        return camera;
    }

    double zoomAt(int frame) {
        return zoom.factorAt(frame);
    }

    /** Gives a frame the camera that is expected of it. */
    void expect(FlowFrame frame) {
        zoom.begin(frame.index());
        use(before.frame == frame.index() - 1 ? before.velocity : Velocity.NONE, frame);
    }

    /** Gives a frame the camera that has moved to a camera-from-keyframe pose, if its bearings then change. */
    void moveTo(Pose pose, LastFrame last, FlowFrame frame) {
        measured = motionTo(pose, last, frame).velocity;
        double shift = Math.abs(shutter.readout()) / 2 * measured.angular().distanceTo(velocity.angular());
        if (shift > MIN_SHIFT_PIXELS * own.pixelAngle()) {
            use(measured, frame);
        }
    }

    /** Takes back what the searches have made of a frame that they could not pose. */
    void reject(FlowFrame frame) {
        zoom.retract(frame.index());
        expect(frame);
    }

    /** Notes a frame's final pose. */
    void accept(Pose pose, LastFrame last, FlowFrame frame) {
        ofKeyframe(last);
        before = motionTo(pose, last, frame);
    }

    private void use(Velocity moving, FlowFrame frame) {
        velocity = moving;
        camera = cameraAt(zoom.factorAt(frame.index()));
        frame.useCamera(camera);
    }

    private CameraModel cameraAt(double factor) {
        return RollingCamera.of(
                ZoomedCamera.of(own, factor), CameraCorrection.NONE.withReadout(own, shutter.readout()), velocity, 1);
    }

    /** The velocity at a frame lies half a step's change beyond the step that led to it. */
    private Motion motionTo(Pose pose, LastFrame last, FlowFrame frame) {
        Pose moved = pose.times(last.keyframeFromCamera()).inverse();
        double rate = 1.0 / Math.max(1, frame.index() - last.frame().index());
        Velocity step = new Velocity(
                moved.rotation().log().times(rate), moved.translation().times(rate * last.sceneInverseRange()));
        Vec3 change = before.frame == frame.index() - 1 ? step.angular().minus(before.step.angular()) : Vec3.ZERO;
        return new Motion(frame.index(), step, step.plus(change.times(0.5)), sweep());
    }

    private Vec3 sweep() {
        return velocity.angular().times(shutter.readout());
    }

    /** That of the reference keyframe, unless tracking began there. */
    private @Nullable Motion ofKeyframe(LastFrame last) {
        if (store.keyframe(last.reference()).frame() == before.frame) {
            ofKeyframes.put(last.reference(), before);
        }
        return ofKeyframes.get(last.reference());
    }

    /** Takes up what the flow shows of the frame's camera, outliers too, and says whether that has zoomed. */
    boolean followFlow(FlowSearch.Result flow, LastFrame last, FlowFrame frame) {
        if (!hasOneLens) {
            return false;
        }
        Pose pose = flow.estimate().cameraFromKeyframe();
        moveTo(pose, last, frame);
        TrackTable landmarks = flow.found().sampleMapped(MAX_LANDMARKS);
        if (landmarks.size() < MIN_LANDMARKS
                || !needsFit(FrameFit.cost(landmarks.toProblem(), pose) / landmarks.size(), frame.index())) {
            return false;
        }
        FrameFit.Evidence seen = evidence(landmarks, frame, 0, last);
        FrameFit free = FrameFit.of(seen, pose, followsZoom);
        // Most frames fit so small a zoom that it needs no comparison.
        boolean mayMatter = zoom.isUnderWay() || Math.abs(free.logZoom()) > MIN_LOG_ZOOM_STEP;
        FrameFit steady = mayMatter ? FrameFit.of(seen, pose, false) : free;
        if (mayMatter && weigh(steady, free, 0, landmarks.size(), last, frame)) {
            return true;
        }
        if (flow.isReliable()) {
            measureReadout(steady, last);
        }
        return false;
    }

    /** Blurred footage costs more than noise in every frame, so there most frames are fitted only if they stand out. */
    private boolean needsFit(double cost, int frame) {
        boolean standsOut = cost > MIN_COST_FACTOR * usualCost;
        usualCost += USUAL_COST_RATE * (cost - usualCost);
        return zoom.isSuspected(frame)
                || (cost > NOISE_COST && (standsOut || shutter.needsMore() || frame % FIT_STRIDE == 0));
    }

    /** The same for a switch of lens, from wide-baseline matches to the last frame. */
    boolean followSwitch(TrackTable matches, Pose without, LastFrame last, FlowFrame frame) {
        TrackTable landmarks = matches.sampleMapped(MAX_LANDMARKS);
        int count = landmarks.size();
        if (!followsZoom || count < MIN_LANDMARKS) {
            return false;
        }
        double guess = Math.log(extent(landmarks::bearing, count) / extent(landmarks::ray, count));
        if (!(Math.abs(guess) > MIN_LOG_ZOOM_OF_SWITCH)) {
            return false;
        }
        FrameFit rough = FrameFit.of(evidence(landmarks, frame, guess, last), last.predict(frame), true);
        guess += rough.logZoom();
        if (!Double.isFinite(guess)) {
            return false;
        }
        FrameFit zoomed = FrameFit.of(evidence(landmarks, frame, guess, last), rough.cameraFromReference(), true);
        FrameFit.Evidence seen = evidence(landmarks, frame, 0, last);
        FrameFit steady = Collections.min(
                List.of(FrameFit.of(seen, without, false), FrameFit.of(seen, zoomed.cameraFromReference(), false)),
                Comparator.comparingDouble(FrameFit::cost));
        return weigh(steady, zoomed, guess, count, last, frame);
    }

    private void measureReadout(FrameFit fit, LastFrame last) {
        Motion keyframe = ofKeyframe(last);
        if (keyframe != null) {
            shutter.add(
                    measured.angular().minus(keyframe.velocity.angular()),
                    fit.sweep().plus(sweep()).minus(keyframe.sweep),
                    fit.sweepSigma());
        }
        if (shutter.readout() != 0) {
            int newest = store.keyframeCount() - 1;
            store.setCorrection(newest, store.cameraOf(newest).correction().withReadout(own, shutter.readout()));
        }
    }

    /** {@code zoomed} was fitted from the log zoom {@code start} on. */
    private boolean weigh(
            FrameFit steady, FrameFit zoomed, double start, int landmarks, LastFrame last, FlowFrame frame) {
        // In a shallow scene, a zoom one way and a step the other fit anything.
        double surprise = Math.max(0, squaredSurprise(zoomed, last, frame) - squaredSurprise(steady, last, frame));
        double evidence = (steady.cost() - zoomed.cost()) / (zoomed.cost() + NOISE_COST * landmarks) - surprise;

        if (!zoom.weigh(frame.index(), start + zoomed.logZoom(), evidence)) {
            return false;
        }
        use(motionTo(zoomed.cameraFromReference(), last, frame).velocity, frame);
        return true;
    }

    /** How far a fit's pose is from the prediction along the optical axis, in sigmas, squared. */
    private static double squaredSurprise(FrameFit fit, LastFrame last, FlowFrame frame) {
        double step = fit.cameraFromReference()
                .times(last.predict(frame).inverse())
                .translation()
                .z();
        return Math.pow(step * last.sceneInverseRange() / STEP_SIGMA_IN_RANGES, 2);
    }

    /** The landmarks under the frame's camera, zoomed further. */
    private FrameFit.Evidence evidence(TrackTable rows, FlowFrame frame, double logZoom, LastFrame last) {
        double factor = zoom.factorAt(frame.index()) * Math.exp(logZoom);
        CorrectedCamera here = new CorrectedCamera(cameraAt(factor), store.lensBend());
        CorrectedCamera nudged = new CorrectedCamera(cameraAt(factor * Math.exp(LOG_ZOOM_STEP)), store.lensBend());
        CameraCorrection whole = CameraCorrection.NONE.withReadout(own, 1);
        PoseProblem problem = new PoseProblem(rows.size());
        Vec3[] byZoom = new Vec3[rows.size()];
        double[] delays = new double[rows.size()];
        for (int i = 0; i < rows.size(); i++) {
            Vec3 bearing = here.bearing(rows.x[i], rows.y[i]);
            byZoom[i] = nudged.bearing(rows.x[i], rows.y[i]).minus(bearing).times(1 / LOG_ZOOM_STEP);
            delays[i] = whole.delay(own, rows.x[i], rows.y[i]);
            problem.addRay(
                    bearing,
                    Math.exp(-logZoom) * rows.sigma[i],
                    rows.ray(i),
                    rows.inverseRange[i],
                    rows.inverseRangeSigma[i]);
        }
        // No readout lasts longer than a frame.
        Motion keyframe = Objects.requireNonNullElse(ofKeyframe(last), before);
        double turn = measured.angular().norm() + keyframe.velocity.angular().norm();
        return new FrameFit.Evidence(problem, byZoom, delays, turn + own.pixelAngle());
    }

    /** The median distance between pairs of bearings. */
    private static double extent(IntFunction<Vec3> bearing, int count) {
        return Quantiles.median(count, i -> bearing.apply(i).distanceTo(bearing.apply((i + count / 2) % count)));
    }
}
