package dev.loupe.flow;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Follows the focal length from frame to frame. Otherwise a zoom would pass for a step forwards, and the tracks that show the difference for outliers. */
final class Zoom {
    private static final int MOST_POINTS = 120;
    private static final int FEWEST_POINTS = 30;

    /** What a zoom must take off the cost: a share of it, and an amount for each point, since a shallow scene shows little and at no cost. */
    private record Evidence(double share, double perPoint) {
        boolean isMet(double without, double with, int points) {
            return without - with > Math.max(share * without, perPoint * points);
        }
    }

    /** To begin, it must be plain or show in two frames in a row: a jolt under a rolling shutter looks like one for a frame. */
    private static final Evidence BEGINS = new Evidence(0.25, 0.1);

    private static final Evidence CONFIRMED = new Evidence(0.35, 0.3);
    private static final Evidence PLAIN = new Evidence(0.55, 0.45);
    private static final Evidence GOES_ON = new Evidence(0.05, 0.015);

    /** A frame that costs no more for each point has nothing for a zoom to explain, and is spared the fit. */
    private static final double CALM = 0.25;

    /** A change by this share needs no second frame. */
    private static final double SWITCH = 0.12;

    /** No lens is followed beyond this factor. */
    private static final double FARTHEST = 12;

    /** The smallest change that begins one. */
    private static final double LEAST_STEP = 0.008;

    /** Under a wrong calibration a turn looks like a zoom of up to this share for each radian. */
    private static final double PER_RADIAN = 0.5;

    private static final int REMEMBERED = 12;
    private static final double STANDS_OUT = 3;

    /** A zoom has ended after so many frames with no change, and is undone if it came to less than the share. */
    private static final int REST = 5;

    private static final double LEAST_ZOOM = 0.04;

    private final CameraModel plain;
    private final MapView map;
    private final boolean possible;
    private final NavigableMap<Integer, Double> factors = new TreeMap<>(Map.of(-1, 1.0));
    private final Deque<Double> seemed = new ArrayDeque<>();
    private CameraModel camera;

    /** The first frame of the zoom that is under way. */
    private int began = -1;

    /** The last frame that showed a zoom, and whether inwards. */
    private int suspect = -2;

    private boolean inwards;

    Zoom(CameraModel plain, MapView map, boolean wanted) {
        this.map = map;
        this.plain = plain;
        possible = wanted && LensBend.suits(plain);
        camera = plain;
    }

    CameraModel plain() {
        return plain;
    }

    /** As of the latest frame. */
    CameraModel camera() {
        return camera;
    }

    double factorAt(int frame) {
        return factors.floorEntry(frame).getValue();
    }

    /** Takes up the next frame. */
    void begin(FlowFrame frame) {
        if (began >= 0 && frame.index() > factors.lastKey() + REST) {
            if (Math.abs(Math.log(factorAt(frame.index()) / factorAt(began - 1))) < LEAST_ZOOM) {
                set(frame, factorAt(began - 1));
            }
            began = -1;
        }
        frame.useCamera(camera);
    }

    private void set(FlowFrame frame, double factor) {
        factors.put(frame.index(), factor);
        camera = ZoomedCamera.of(plain, factor);
        frame.useCamera(camera);
    }

    /** Whether the focal length has changed, by all that the flow found. The frame then has its new camera. */
    boolean changedIn(Estimate flowed, TrackingState state, FlowFrame frame) {
        List<Observation> points = possible ? spread(flowed.found()) : List.of();
        if (began < 0
                && ZoomFit.cost(PoseEstimation.rays(points), flowed.cameraFromKeyframe()) <= CALM * points.size()) {
            remember(0);
            return false;
        }
        return adopt(points, flowed.cameraFromKeyframe(), 0, state, frame);
    }

    /** The same for a switch of lens, by matches to the frame before and the best pose that explains them without. */
    boolean switchedIn(List<Observation> matches, Pose without, TrackingState state, FlowFrame frame) {
        List<Observation> points = spread(matches);
        if (!possible || points.size() < FEWEST_POINTS) {
            return false;
        }
        double growth = Math.log(extent(points, Observation::bearing) / extent(points, seen -> seen.track().origin));
        return Math.abs(growth) > SWITCH / 2 && adopt(points, without, growth, state, frame);
    }

    private static double extent(List<Observation> points, Function<Observation, Vec3> bearing) {
        return Quantiles.median(IntStream.range(0, points.size())
                .mapToDouble(i -> bearing.apply(points.get(i))
                        .distanceTo(bearing.apply(points.get((i + points.size() / 2) % points.size()))))
                .toArray());
    }

    private static List<Observation> spread(List<Observation> all) {
        List<Observation> mapped =
                all.stream().filter(seen -> seen.track().mapped).toList();
        int count = Math.min(mapped.size(), MOST_POINTS);
        return IntStream.range(0, count)
                .mapToObj(n -> mapped.get(n * mapped.size() / count))
                .toList();
    }

    /** The points' correspondences under a further zoom. This runs for every frame, so a small one is interpolated: unprojecting is dear. */
    private DoubleFunction<PoseProblem> problems(List<Observation> points, double factor) {
        DoubleFunction<List<Vec3>> exactly = logZoom -> {
            Lens lens = new Lens(ZoomedCamera.of(plain, factor * Math.exp(logZoom)), map.lensBend());
            return points.stream().map(seen -> lens.bearing(seen.x(), seen.y())).toList();
        };
        List<Vec3> stepped = exactly.apply(LEAST_STEP);
        return logZoom -> {
            List<Vec3> far = Math.abs(logZoom) < LEAST_ZOOM ? List.of() : exactly.apply(logZoom);
            double share = logZoom / LEAST_STEP;
            return PoseEstimation.rays(
                    points,
                    i -> far.isEmpty()
                            ? points.get(i)
                                    .bearing()
                                    .times(1 - share)
                                    .plus(stepped.get(i).times(share))
                                    .unit()
                            : far.get(i),
                    Math.exp(-logZoom));
        };
    }

    private boolean adopt(List<Observation> points, Pose without, double guess, TrackingState state, FlowFrame frame) {
        if (points.size() < FEWEST_POINTS) {
            return false;
        }
        double factor = factorAt(frame.index());
        DoubleFunction<PoseProblem> problemAt = problems(points, factor);
        Pose predicted = state.predict(frame);
        double turn = without.times(state.motion.last().keyframeFromCamera())
                .rotation()
                .angle();
        ZoomFit zoomed = ZoomFit.of(problemAt, guess == 0 ? without : predicted, guess, true);
        boolean standsOut = began >= 0 || standsOut(zoomed.logZoom());
        if (!(Math.abs(zoomed.logZoom()) > (began < 0 ? Math.max(LEAST_STEP, PER_RADIAN * turn) : PER_RADIAN / 2 * turn)
                && Math.abs(Math.log(factor) + zoomed.logZoom()) < Math.log(FARTHEST))) {
            return false;
        }
        double plainCost = Math.min(
                ZoomFit.of(problemAt, without, 0, false).cost(),
                ZoomFit.of(problemAt, zoomed.cameraFromReference(), 0, false).cost());
        ToDoubleFunction<Pose> lunge = pose -> state.inverseRange
                * Math.abs(pose.times(predicted.inverse()).translation().z());
        // In a shallow scene a zoom one way and a lunge the other fit anything. A large zoom that is real leaves the
        // motion smoother.
        boolean smoother = Math.abs(zoomed.logZoom()) < LEAST_ZOOM
                || lunge.applyAsDouble(zoomed.cameraFromReference()) < lunge.applyAsDouble(without);
        if (!isBelieved(
                        zoomed.logZoom(),
                        smoother,
                        evidence -> evidence.isMet(plainCost, zoomed.cost(), points.size()),
                        frame.index())
                || !standsOut) {
            return false;
        }
        began = began < 0 ? frame.index() : began;
        set(frame, factor * Math.exp(zoomed.logZoom()));
        return true;
    }

    /** Whether a change stands out from what the frames before it seemed to show. A false zoom creeps in, and then feeds itself. */
    private boolean standsOut(double logZoom) {
        double usual = seemed.isEmpty()
                ? 0
                : Quantiles.median(seemed.stream().mapToDouble(Math::abs).toArray());
        remember(Double.isFinite(logZoom) ? logZoom : 1);
        return Math.abs(logZoom) > STANDS_OUT * usual;
    }

    private void remember(double logZoom) {
        seemed.add(logZoom);
        if (seemed.size() > REMEMBERED) {
            seemed.remove();
        }
    }

    private boolean isBelieved(double logZoom, boolean smoother, Predicate<Evidence> shown, int frame) {
        boolean sameWay = inwards == logZoom > 0;
        if (began >= 0 && sameWay && Math.abs(logZoom) < SWITCH) {
            return smoother && shown.test(GOES_ON);
        }
        boolean believed = (smoother && shown.test(Math.abs(logZoom) >= SWITCH ? CONFIRMED : PLAIN))
                || (sameWay && suspect == frame - 1 && shown.test(CONFIRMED));
        if (believed || (began < 0 && smoother && shown.test(BEGINS))) {
            suspect = frame;
            inwards = logZoom > 0;
        }
        return believed;
    }
}
