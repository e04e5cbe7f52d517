package dev.loupe.checks;

import com.carrotsearch.hppc.IntIntHashMap;
import com.carrotsearch.hppc.LongIntHashMap;
import dev.loupe.api.feature.Features;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.BearingError;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.PositionPrior;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A window as a bundle problem, with only so many landmarks for each chain of three views. Weak links keep all theirs.
 * Strong ones lose little, because the errors of many landmarks in one picture are not independent.
 */
final class SparseBundle {
    private static final int LANDMARKS_PER_CHAIN = 30;
    /** Three landmarks give a pose, and leave nothing to check it. */
    private static final int MIN_LANDMARKS = 4;
    /** Residuals below this share of a feature's sigma are chance, or a simulation. */
    private static final double MIN_NOISE_SIGMAS = 0.05;
    /** Any share would do: the unit's own error is aligned away. */
    private static final double UNIT_SIGMA = 0.001;

    private record View(int camera, Vec3 bearing, double sigma) {}

    private record Track(Vec3 point, List<View> views) {}

    private final Window window;
    private final List<Track> tracks = new ArrayList<>();

    SparseBundle(MapView map, Window window) {
        this.window = window;
        IntIntHashMap cameraOf = new IntIntHashMap();
        IntStream.range(0, window.coreSize()).forEach(camera -> cameraOf.put(window.keyframe(camera), camera));
        List<Integer> order = new ArrayList<>(
                IntStream.range(0, window.landmarkCount()).boxed().toList());
        Collections.shuffle(order, new Random(0));
        LongIntHashMap taken = new LongIntHashMap();
        for (int i : order) {
            int landmark = window.landmark(i);
            int[] inside = IntStream.range(0, map.observationCount(landmark))
                    .filter(n -> cameraOf.containsKey(map.observer(landmark, n)))
                    .toArray();
            if (take(chains(map, landmark, inside), taken)) {
                List<View> views = new ArrayList<>();
                for (int n : inside) {
                    int keyframe = map.observer(landmark, n);
                    views.add(view(map, keyframe, map.observedFeature(landmark, n), cameraOf.get(keyframe)));
                }
                tracks.add(new Track(window.point(i), views));
            }
        }
    }

    /** Each is named by its first and its last keyframe. */
    private static long[] chains(MapView map, int landmark, int[] inside) {
        long[] chains = new long[inside.length < 2 ? 0 : Math.max(1, inside.length - 2)];
        for (int n = 0; n < chains.length; n++) {
            long first = map.observer(landmark, inside[n]);
            long last = map.observer(landmark, inside[Math.min(n + 2, inside.length - 1)]);
            chains[n] = first << Integer.SIZE | last;
        }
        return chains;
    }

    private static boolean take(long[] chains, LongIntHashMap taken) {
        boolean wanted = false;
        for (long chain : chains) {
            wanted |= taken.get(chain) < LANDMARKS_PER_CHAIN;
        }
        for (int n = 0; wanted && n < chains.length; n++) {
            taken.addTo(chains[n], 1);
        }
        return wanted;
    }

    private static View view(MapView map, int keyframe, int feature, int camera) {
        Features features = map.keyframe(keyframe).features();
        Vec3 bearing = map.cameraOf(keyframe).correction().undistort(features.bearing(feature));
        return new View(camera, bearing, features.sigma(feature));
    }

    /** Those that see enough landmarks to have a covariance. */
    int[] heldCameras() {
        int[] seen = new int[window.coreSize()];
        tracks.forEach(track -> track.views.forEach(view -> seen[view.camera]++));
        return IntStream.range(0, seen.length)
                .filter(camera -> seen[camera] >= MIN_LANDMARKS)
                .toArray();
    }

    /** The standard deviation of an observation along one axis, in its feature's sigmas, judged by the residuals. */
    private double noise() {
        double median = Quantiles.median(tracks.size(), n -> variance(tracks.get(n)));
        return Math.max(MIN_NOISE_SIGMAS, Math.sqrt(median));
    }

    private double variance(Track track) {
        double sum = 0;
        for (View view : track.views) {
            Vec3 point = window.cameraFromWindow(view.camera).apply(track.point);
            sum += BearingError.squared(point, view.bearing) / (view.sigma * view.sigma);
        }
        return sum / (2 * track.views.size() - 3);
    }

    /** Of {@code cameras}, the middle one holds the world frame, and the farthest from it the unit. */
    BundleProblem problem(int[] cameras) {
        int anchor = cameras[cameras.length / 2];
        BundleProblem problem = new BundleProblem();
        for (int camera = 0; camera < window.coreSize(); camera++) {
            problem.addCamera(window.cameraFromWindow(camera), camera == anchor);
        }
        int far = IntStream.of(cameras)
                .boxed()
                .max(Comparator.comparingDouble(camera -> centre(camera).distanceTo(centre(anchor))))
                .orElseThrow();
        Vec3 arm = centre(far).minus(centre(anchor));
        if (arm.norm() > 0) {
            problem.addPositionPrior(new PositionPrior(far, centre(far), arm.unit(), UNIT_SIGMA * arm.norm()));
        }
        double noise = noise();
        for (Track track : tracks) {
            int point = problem.addPoint(track.point);
            track.views.forEach(view -> problem.addObservation(view.camera, point, view.bearing, noise * view.sigma));
        }
        return problem;
    }

    private Vec3 centre(int camera) {
        return window.windowFromKeyframe(camera).translation();
    }
}
