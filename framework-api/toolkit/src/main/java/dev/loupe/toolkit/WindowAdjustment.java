package dev.loupe.toolkit;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import dev.loupe.api.feature.Features;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.BearingError;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.BundleSolution;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.PositionPrior;
import dev.loupe.api.optimize.SolverSettings;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Bundle adjustment of a {@link Window}. Make it on the frame loop's thread, {@link #solve} it on any thread, and apply
 * the result on the frame loop's thread again:
 *
 * <pre>{@code
 * new WindowAdjustment(store, store.window(keyframe, 8, 10))
 *         .solve(optimizer, SolverSettings.steps(5), 2.5)
 *         .applyTo(store);
 * }</pre>
 */
public final class WindowAdjustment {
    private static final double MIN_PARALLAX_RADIANS = 0.02;

    private static final double RANGE_PRIOR_SIGMA = 0.3;

    private static final Correction NO_CORRECTION =
            (keyframe, feature, range) -> keyframe.features().bearing(feature);

    /** Corrects a keyframe's bearings for what its camera model leaves out. */
    @FunctionalInterface
    public interface Correction {
        /** {@code range} is that of the feature's landmark, in the keyframe's unit. */
        Vec3 bearing(Keyframe keyframe, int feature, double range);
    }

    private final Correction correction;
    private final Window window;
    private final BundleProblem problem = new BundleProblem();
    private final IntArrayList landmarkOfPoint = new IntArrayList();
    private final IntIntHashMap pointOfLandmark = new IntIntHashMap();
    private final IntArrayList featureOfObservation = new IntArrayList();

    /** The keyframes outside the core stay fixed, as does a map's first; with neither, the oldest of the core does. */
    public WindowAdjustment(MapView map, Window window) {
        this(map, window, NO_CORRECTION);
    }

    /**
     * The same, held by measured positions in the window's frame in place of its oldest keyframe. A prior's camera is a
     * keyframe's place in the window.
     */
    public WindowAdjustment(MapView map, Window window, List<PositionPrior> priors) {
        this(map, window, NO_CORRECTION, priors);
    }

    /** The same, with every bearing of a keyframe corrected first. */
    public WindowAdjustment(MapView map, Window window, Correction correction) {
        this(map, window, correction, List.of());
    }

    private WindowAdjustment(MapView map, Window window, Correction correction, List<PositionPrior> priors) {
        this.window = window;
        this.correction = correction;
        int oldest = IntStream.range(0, window.coreSize())
                .map(window::keyframe)
                .min()
                .orElseThrow();
        boolean holdOldest =
                priors.isEmpty() && (window.keyframeCount() == window.coreSize() || oldest == map.mapOf(oldest));
        IntIntHashMap cameraOf = new IntIntHashMap();
        for (int i = 0; i < window.keyframeCount(); i++) {
            boolean fixed = i >= window.coreSize() || (holdOldest && window.keyframe(i) == oldest);
            cameraOf.put(window.keyframe(i), problem.addCamera(window.cameraFromWindow(i), fixed));
            problem.setKeyframe(i, map.keyframe(window.keyframe(i)));
        }
        priors.forEach(problem::addPositionPrior);
        for (int i = 0; i < window.landmarkCount(); i++) {
            addLandmark(map, window.landmark(i), window.point(i), cameraOf);
        }
    }

    /** Leaves only positions and points to be adjusted. */
    public void fixRotations() {
        IntStream.range(0, problem.cameraCount()).forEach(problem::fixRotation);
    }

    /**
     * Keeps the range of each point that its cameras see from almost one place, as in a turn on the spot, from
     * following the noise. A fixed camera far to the side sees it very vaguely where it is now.
     */
    public void steadyRanges() {
        Vec3[] centres = IntStream.range(0, problem.cameraCount())
                .mapToObj(i -> problem.cameraFromWorld(i).inverse().translation())
                .toArray(Vec3[]::new);
        double[] parallax = new double[problem.pointCount()];
        int firstCamera = 0;
        for (int o = 0; o < problem.observationCount(); o++) {
            int point = problem.pointOf(o);
            firstCamera = o > 0 && problem.pointOf(o - 1) == point ? firstCamera : problem.cameraOf(o);
            double baseline = centres[firstCamera].distanceTo(centres[problem.cameraOf(o)]);
            parallax[point] =
                    Math.max(parallax[point], baseline / problem.point(point).norm());
        }
        double sceneRange =
                Quantiles.median(parallax.length, i -> problem.point(i).norm());
        if (!(sceneRange > 0)) {
            return;
        }
        Pose aside = new Pose(Rotation.IDENTITY, new Vec3(0, sceneRange, 0));
        int camera = problem.addCamera(aside, true);
        for (int point = 0; point < parallax.length; point++) {
            if (parallax[point] < MIN_PARALLAX_RADIANS) {
                Vec3 bearing = aside.apply(problem.point(point)).unit();
                addObservation(camera, point, bearing, RANGE_PRIOR_SIGMA, MapView.NONE);
            }
        }
    }

    private void addLandmark(MapView map, int landmark, Vec3 position, IntIntHashMap cameraOf) {
        int inside = 0;
        for (int n = map.observationCount(landmark) - 1; n >= 0 && inside < 2; n--) {
            inside += cameraOf.containsKey(map.observer(landmark, n)) ? 1 : 0;
        }
        if (inside < 2) {
            return;
        }
        int point = problem.addPoint(position);
        landmarkOfPoint.add(landmark);
        pointOfLandmark.put(landmark, point);
        for (int n = 0; n < map.observationCount(landmark); n++) {
            int camera = cameraOf.getOrDefault(map.observer(landmark, n), MapView.NONE);
            if (camera != MapView.NONE) {
                Keyframe keyframe = map.keyframe(window.keyframe(camera));
                int feature = map.observedFeature(landmark, n);
                Similarity pose = window.windowFromKeyframe(camera);
                double range = pose.translation().distanceTo(position) / pose.scale();
                Vec3 bearing = correction.bearing(keyframe, feature, range);
                addObservation(camera, point, bearing, keyframe.features().sigma(feature), feature);
            }
        }
    }

    private void addObservation(int camera, int point, Vec3 bearing, double sigma, int feature) {
        problem.addObservation(camera, point, bearing, sigma);
        featureOfObservation.add(feature);
    }

    /**
     * Adds a frame that is no keyframe, unless it sees fewer than {@code fewest} of the window's landmarks.
     *
     * @return its camera's number in the {@link Solved}
     */
    public OptionalInt addFrame(Pose cameraFromWindow, Features features, IntUnaryOperator landmarkAt, int fewest) {
        int[] seen = IntStream.range(0, features.size())
                .filter(feature -> pointOfLandmark.containsKey(landmarkAt.applyAsInt(feature)))
                .toArray();
        if (seen.length < fewest) {
            return OptionalInt.empty();
        }
        int camera = problem.addCamera(cameraFromWindow, false);
        for (int feature : seen) {
            int point = pointOfLandmark.get(landmarkAt.applyAsInt(feature));
            addObservation(camera, point, features.bearing(feature), features.sigma(feature), feature);
        }
        return OptionalInt.of(camera);
    }

    /** Solves, and marks as outliers the observations still off by over {@code maxError} sigmas. */
    public Solved solve(Optimizer optimizer, SolverSettings settings, double maxError) {
        BundleSolution solution = optimizer.solve(problem, settings);
        int[] outliers = IntStream.range(0, problem.observationCount())
                .filter(o -> {
                    Vec3 point =
                            solution.cameraFromWorld(problem.cameraOf(o)).apply(solution.point(problem.pointOf(o)));
                    return !(Math.sqrt(BearingError.squared(point, problem.bearing(o))) <= maxError * problem.sigma(o));
                })
                .toArray();
        Window refined = window.refined(solution::cameraFromWorld, i -> {
            int point = pointOfLandmark.getOrDefault(window.landmark(i), MapView.NONE);
            return point == MapView.NONE ? window.point(i) : solution.point(point);
        });
        return new Solved(refined, solution, outliers);
    }

    /** A solved window, waiting to go back into the store. */
    public final class Solved {
        private final Window refined;
        private final int[] outliers;

        private final BundleSolution solution;

        private Solved(Window refined, BundleSolution solution, int[] outliers) {
            this.refined = refined;
            this.solution = solution;
            this.outliers = outliers;
        }

        /** The window with its adjusted poses and points. */
        public Window window() {
            return refined;
        }

        /** A camera's number is its keyframe's place in the window, or is from {@link WindowAdjustment#addFrame}. */
        public Pose cameraFromWindow(int camera) {
            return solution.cameraFromWorld(camera);
        }

        /** The features of a camera whose errors are still too large. */
        public IntStream outlyingFeatures(int camera) {
            return Arrays.stream(outliers)
                    .filter(o -> problem.cameraOf(o) == camera)
                    .map(featureOfObservation::get);
        }

        /** Does nothing if the map has been moved meanwhile. A landmark left with one observation is removed. */
        public void applyTo(MapStore store) {
            if (!store.update(refined)) {
                return;
            }
            for (int observation : outliers) {
                int landmark = landmarkOfPoint.get(problem.pointOf(observation));
                if (store.hasLandmark(landmark) && problem.cameraOf(observation) < window.keyframeCount()) {
                    store.forget(landmark, window.keyframe(problem.cameraOf(observation)));
                }
                if (store.hasLandmark(landmark) && store.observationCount(landmark) < 2) {
                    store.removeLandmark(landmark);
                }
            }
        }
    }
}
