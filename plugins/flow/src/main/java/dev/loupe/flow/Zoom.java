package dev.loupe.flow;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;

/**
 * Follows the focal length from frame to frame. Otherwise a zoom would pass for a step forwards, and the tracks that
 * show the difference for outliers. A log zoom is the logarithm of the factor by which the focal length grows.
 */
final class Zoom {
    private static final int MIN_LANDMARKS = 30;
    private static final int MAX_LANDMARKS = 120;

    /** Below this robust cost for each landmark, a frame has nothing for a zoom to explain, and is spared the fit. */
    private static final double MIN_COST_PER_LANDMARK = 0.25;

    /** The least change in one frame that starts a zoom. */
    private static final double MIN_LOG_ZOOM_STEP = 0.008;

    /** From this change in one frame on, it is a switch of lens. */
    private static final double MIN_LOG_ZOOM_OF_SWITCH = 0.12;

    /** A smaller change is interpolated and need not smooth the motion. A whole zoom that is smaller is undone. */
    private static final double SMALL_LOG_ZOOM = 0.04;

    /** No lens is followed beyond this factor, in or out. */
    private static final double MAX_ZOOM_FACTOR = 12;

    /** Under a wrong calibration, a turn looks like a zoom of up to this much. */
    private static final double FALSE_LOG_ZOOM_PER_RADIAN = 0.5;

    /** To start a zoom, a change must be this multiple of the median that the latest frames seemed to show. */
    private static final double MIN_SIGNAL_TO_NOISE = 3;

    private static final int NOISE_FRAMES = 12;

    /** A zoom has ended after this many frames with no change. */
    private static final int MAX_PAUSE_FRAMES = 5;

    /** What a zoom must take off the cost: a share, and an amount for each landmark, as flat scenes cost little. */
    private record MinGain(double share, double perLandmark) {}

    /** To be remembered for the next frame. A jolt under a rolling shutter looks like a zoom for one frame. */
    private static final MinGain TO_SUSPECT = new MinGain(0.25, 0.1);

    /** After a suspected frame, or for a switch of lens. */
    private static final MinGain TO_CONFIRM = new MinGain(0.35, 0.3);

    private static final MinGain TO_START_AT_ONCE = new MinGain(0.55, 0.45);
    private static final MinGain TO_CONTINUE = new MinGain(0.05, 0.015);

    /**
     * A fitted change of the focal length.
     *
     * @param smooth whether it leaves the camera's motion nearer to the prediction, or is too small to tell
     */
    private record Evidence(double logZoom, double costWithout, double costWith, int landmarks, boolean smooth) {
        boolean gains(MinGain least) {
            return costWithout - costWith > Math.max(least.share * costWithout, least.perLandmark * landmarks);
        }
    }

    private final CameraModel unzoomed;
    private final MapView map;
    private final boolean enabled;
    private final NavigableMap<Integer, Double> factorFromFrame = new TreeMap<>(Map.of(-1, 1.0));

    /** A ring of the log zooms that the latest frames seemed to show. */
    private final double[] noise = new double[NOISE_FRAMES];

    private int noiseCount;
    private CameraModel camera;

    /** The first frame of the zoom that is under way, or -1. */
    private int startFrame = -1;

    /** The last frame that showed a zoom, and whether inwards. */
    private int suspectedFrame = -2;

    private boolean inwards;

    Zoom(CameraModel unzoomed, MapView map, boolean wanted) {
        this.map = map;
        this.unzoomed = unzoomed;
        enabled = wanted && LensBend.suits(unzoomed);
        camera = unzoomed;
    }

    CameraModel unzoomed() {
        return unzoomed;
    }

    /** As of the latest frame. */
    CameraModel camera() {
        return camera;
    }

    double factorAt(int frame) {
        return factorFromFrame.floorEntry(frame).getValue();
    }

    /** Gives the next frame its camera, and ends a zoom that has paused for long enough. */
    void begin(FlowFrame frame) {
        if (isUnderWay() && frame.index() > factorFromFrame.lastKey() + MAX_PAUSE_FRAMES) {
            if (Math.abs(Math.log(factorAt(frame.index()) / factorAt(startFrame - 1))) < SMALL_LOG_ZOOM) {
                setFactor(frame, factorAt(startFrame - 1));
            }
            startFrame = -1;
        }
        frame.useCamera(camera);
    }

    /**
     * Takes up a change of the focal length that the flow shows, and says whether there was one.
     *
     * @param found all that the flow found, since a zoom makes outliers
     * @param without the camera-from-keyframe pose that explains them best with no change
     */
    boolean followFlow(TrackTable found, Pose without, LastFrame last, FlowFrame frame) {
        if (!enabled) {
            return false;
        }
        TrackTable landmarks = found.sampleMapped(MAX_LANDMARKS);
        if (!isUnderWay() && ZoomFit.cost(landmarks.toProblem(), without) <= MIN_COST_PER_LANDMARK * landmarks.size()) {
            recordNoise(0);
            return false;
        }
        return landmarks.size() >= MIN_LANDMARKS && follow(landmarks, without, 0, last, frame);
    }

    /** The same for a switch of lens, from wide-baseline matches to the last frame. */
    boolean followSwitch(TrackTable matches, Pose without, LastFrame last, FlowFrame frame) {
        TrackTable landmarks = matches.sampleMapped(MAX_LANDMARKS);
        int count = landmarks.size();
        if (!enabled || count < MIN_LANDMARKS) {
            return false;
        }
        double guess = Math.log(extent(landmarks::bearing, count) / extent(landmarks::ray, count));
        return Math.abs(guess) > MIN_LOG_ZOOM_OF_SWITCH / 2 && follow(landmarks, without, guess, last, frame);
    }

    private boolean follow(TrackTable landmarks, Pose without, double guess, LastFrame last, FlowFrame frame) {
        double factor = factorAt(frame.index());
        DoubleFunction<PoseProblem> problemAt = problems(landmarks, factor);
        Pose predicted = last.predict(frame);
        ZoomFit fit = ZoomFit.of(problemAt, guess == 0 ? without : predicted, guess, true);
        double logZoom = fit.logZoom();
        boolean aboveNoise = isUnderWay() || Math.abs(logZoom) > MIN_SIGNAL_TO_NOISE * medianNoise();
        if (!isUnderWay()) {
            recordNoise(Double.isFinite(logZoom) ? Math.abs(logZoom) : 1);
        }
        double byTurn = FALSE_LOG_ZOOM_PER_RADIAN
                * without.times(last.keyframeFromCamera()).rotation().angle();
        double least = isUnderWay() ? byTurn / 2 : Math.max(MIN_LOG_ZOOM_STEP, byTurn);
        if (!(Math.abs(logZoom) > least && Math.abs(Math.log(factor) + logZoom) < Math.log(MAX_ZOOM_FACTOR))) {
            return false;
        }
        double costWithout = Math.min(
                ZoomFit.of(problemAt, without, 0, false).cost(),
                ZoomFit.of(problemAt, fit.cameraFromReference(), 0, false).cost());
        // In a flat scene, a zoom one way and a step the other fit anything.
        boolean smooth = Math.abs(logZoom) < SMALL_LOG_ZOOM
                || axialError(fit.cameraFromReference(), predicted) < axialError(without, predicted);
        if (!weigh(new Evidence(logZoom, costWithout, fit.cost(), landmarks.size(), smooth), frame.index())
                || !aboveNoise) {
            return false;
        }
        startFrame = isUnderWay() ? startFrame : frame.index();
        setFactor(frame, factor * Math.exp(logZoom));
        return true;
    }

    /** Says whether a change is believed, and remembers one that is at least suspected. */
    private boolean weigh(Evidence change, int frame) {
        boolean sameWay = inwards == change.logZoom() > 0;
        boolean isSwitch = Math.abs(change.logZoom()) >= MIN_LOG_ZOOM_OF_SWITCH;
        if (isUnderWay() && sameWay && !isSwitch) {
            return change.smooth() && change.gains(TO_CONTINUE);
        }
        boolean believed = (change.smooth() && change.gains(isSwitch ? TO_CONFIRM : TO_START_AT_ONCE))
                || (sameWay && suspectedFrame == frame - 1 && change.gains(TO_CONFIRM));
        if (believed || (!isUnderWay() && change.smooth() && change.gains(TO_SUSPECT))) {
            suspectedFrame = frame;
            inwards = change.logZoom() > 0;
        }
        return believed;
    }

    private boolean isUnderWay() {
        return startFrame >= 0;
    }

    private void setFactor(FlowFrame frame, double factor) {
        factorFromFrame.put(frame.index(), factor);
        camera = ZoomedCamera.of(unzoomed, factor);
        frame.useCamera(camera);
    }

    /** A false zoom creeps in and then feeds itself, so a true one must stand out from what earlier frames showed. */
    private double medianNoise() {
        return noiseCount == 0 ? 0 : Quantiles.median(Arrays.copyOf(noise, Math.min(noiseCount, NOISE_FRAMES)));
    }

    private void recordNoise(double logZoom) {
        noise[noiseCount++ % NOISE_FRAMES] = logZoom;
    }

    /** How far a pose is from the prediction along the optical axis. */
    private static double axialError(Pose pose, Pose predicted) {
        return Math.abs(pose.times(predicted.inverse()).translation().z());
    }

    /** The median distance between pairs of bearings. */
    private static double extent(IntFunction<Vec3> bearing, int count) {
        return Quantiles.median(count, i -> bearing.apply(i).distanceTo(bearing.apply((i + count / 2) % count)));
    }

    /** The correspondences under a further log zoom. A small one is interpolated, since unprojecting is dear. */
    private DoubleFunction<PoseProblem> problems(TrackTable rows, double factor) {
        Vec3[] stepped = bearings(rows, factor * Math.exp(MIN_LOG_ZOOM_STEP));
        return logZoom -> {
            Vec3[] exact = Math.abs(logZoom) < SMALL_LOG_ZOOM ? null : bearings(rows, factor * Math.exp(logZoom));
            double share = logZoom / MIN_LOG_ZOOM_STEP;
            double sigmaFactor = Math.exp(-logZoom);
            PoseProblem problem = new PoseProblem(rows.size());
            for (int i = 0; i < rows.size(); i++) {
                Vec3 between = rows.bearing(i).times(1 - share).plus(stepped[i].times(share));
                Vec3 bearing = exact != null ? exact[i] : between.unit();
                double sigma = sigmaFactor * rows.sigma[i];
                problem.addRay(bearing, sigma, rows.ray(i), rows.inverseRange[i], rows.inverseRangeSigma[i]);
            }
            return problem;
        };
    }

    private Vec3[] bearings(TrackTable rows, double factor) {
        CorrectedCamera zoomed = new CorrectedCamera(ZoomedCamera.of(unzoomed, factor), map.lensBend());
        Vec3[] bearings = new Vec3[rows.size()];
        Arrays.setAll(bearings, row -> zoomed.bearing(rows.x[row], rows.y[row]));
        return bearings;
    }
}
