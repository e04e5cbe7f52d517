package dev.loupe.maps;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import dev.loupe.api.feature.Features;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.BearingError;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.BundleSolution;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.SolverSettings;
import java.util.stream.IntStream;

/** Bundle adjustment of a window: set up and applied on the frame loop's thread, and solved on any. */
public final class WindowAdjustment {
    private final Window window;
    private final BundleProblem problem = new BundleProblem();
    private final int[] pointOfLandmark;
    private final IntArrayList landmarkOfPoint = new IntArrayList();

    /** The rim stays fixed, as does a map's first keyframe; with neither, the oldest of the core does. */
    public WindowAdjustment(MapView map, Window window) {
        this.window = window;
        int oldest = IntStream.range(0, window.coreSize())
                .map(window::keyframe)
                .min()
                .orElseThrow();
        boolean holdOldest = window.keyframeCount() == window.coreSize() || oldest == map.mapOf(oldest);
        IntIntHashMap cameraOf = new IntIntHashMap();
        for (int i = 0; i < window.keyframeCount(); i++) {
            boolean fixed = i >= window.coreSize() || (holdOldest && window.keyframe(i) == oldest);
            cameraOf.put(window.keyframe(i), problem.addCamera(window.cameraFromWindow(i), fixed));
        }
        pointOfLandmark = new int[window.landmarkCount()];
        for (int i = 0; i < pointOfLandmark.length; i++) {
            pointOfLandmark[i] = addLandmark(map, window.landmark(i), window.point(i), cameraOf);
        }
    }

    private int addLandmark(MapView map, int landmark, Vec3 position, IntIntHashMap cameraOf) {
        int inside = 0;
        for (int n = map.observationCount(landmark) - 1; n >= 0 && inside < 2; n--) {
            inside += cameraOf.containsKey(map.observer(landmark, n)) ? 1 : 0;
        }
        if (inside < 2) {
            return MapView.NONE;
        }
        int point = problem.addPoint(position);
        landmarkOfPoint.add(landmark);
        for (int n = 0; n < map.observationCount(landmark); n++) {
            int keyframe = map.observer(landmark, n);
            int camera = cameraOf.getOrDefault(keyframe, MapView.NONE);
            if (camera != MapView.NONE) {
                Features features = map.keyframe(keyframe).features();
                int feature = map.observedFeature(landmark, n);
                problem.addObservation(camera, point, features.bearing(feature), features.sigma(feature));
            }
        }
        return point;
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
        return new Solved(
                window.refined(
                        solution::cameraFromWorld,
                        i -> pointOfLandmark[i] == MapView.NONE ? window.point(i) : solution.point(pointOfLandmark[i])),
                outliers);
    }

    /** A solved window, waiting to go back into the store. */
    public final class Solved {
        private final Window refined;
        private final int[] outliers;

        private Solved(Window refined, int[] outliers) {
            this.refined = refined;
            this.outliers = outliers;
        }

        /** Does nothing if the map has been moved meanwhile. A landmark left with one observation is removed. */
        public void applyTo(MapStore store) {
            if (!store.update(refined)) {
                return;
            }
            for (int observation : outliers) {
                int landmark = landmarkOfPoint.get(problem.pointOf(observation));
                if (store.hasLandmark(landmark)) {
                    store.forget(landmark, window.keyframe(problem.cameraOf(observation)));
                }
                if (store.hasLandmark(landmark) && store.observationCount(landmark) < 2) {
                    store.removeLandmark(landmark);
                }
            }
        }
    }
}
