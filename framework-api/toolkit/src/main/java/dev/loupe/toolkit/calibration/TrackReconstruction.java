package dev.loupe.toolkit.calibration;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.toolkit.Triangulation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/**
 * Builds a few views again from their tracks alone, so that the shape owes nothing to the lens with which they were
 * mapped: the motion between two of them, and then each other one against the points so far.
 */
final class TrackReconstruction {
    private static final int MIN_TRACKS = 8;

    private final PoseSolver twoViewSolver;
    private final PoseSolver solver;

    /** By camera, and then by point. */
    private final NavigableMap<Integer, Map<Integer, IntrinsicsFit.Ray>> rays = new TreeMap<>();

    private final Map<Integer, Pose> poses = new TreeMap<>();
    private final Map<Integer, Vec3> points = new TreeMap<>();

    TrackReconstruction(PoseSolver twoViewSolver, PoseSolver solver) {
        this.twoViewSolver = twoViewSolver;
        this.solver = solver;
    }

    void observe(int camera, int point, IntrinsicsFit.Ray ray) {
        Map<Integer, IntrinsicsFit.Ray> own = rays.computeIfAbsent(camera, key -> new TreeMap<>());
        if (ray.exists()) {
            own.put(point, ray);
        }
    }

    /** Says whether every camera has got a pose. */
    boolean solve() {
        if (!start()) {
            return false;
        }
        while (poses.size() < rays.size()) {
            int next = rays.keySet().stream()
                    .filter(camera -> !poses.containsKey(camera))
                    .max(Comparator.comparingInt(
                            camera -> shared(camera, points.keySet()).size()))
                    .orElseThrow();
            PoseProblem problem = new PoseProblem(raysOf(next).size());
            shared(next, points.keySet())
                    .forEach((point, ray) ->
                            problem.addPoint(ray.bearing(), ray.sigma(), requireNonNull(points.get(point))));
            if (!place(next, solver.solve(problem))) {
                return false;
            }
        }
        return true;
    }

    /** Camera-from-world, by camera. */
    Map<Integer, Pose> poses() {
        return poses;
    }

    Map<Integer, Vec3> points() {
        return points;
    }

    /** From the two views whose shared tracks move most, in all. */
    private boolean start() {
        int first = -1;
        int second = -1;
        double most = 0;
        for (int a : rays.keySet()) {
            for (int b : rays.tailMap(a, false).keySet()) {
                double motion = shared(b, raysOf(a).keySet()).entrySet().stream()
                        .mapToDouble(seen -> seen.getValue().bearing().distanceTo(bearing(a, seen.getKey())))
                        .sum();
                if (motion > most) {
                    most = motion;
                    first = a;
                    second = b;
                }
            }
        }
        if (first < 0) {
            return false;
        }
        int reference = first;
        PoseProblem problem = new PoseProblem(raysOf(second).size());
        shared(second, raysOf(first).keySet())
                .forEach((point, ray) -> problem.addBearing(ray.bearing(), ray.sigma(), bearing(reference, point)));
        poses.put(first, Pose.IDENTITY);
        return place(second, twoViewSolver.solve(problem));
    }

    /** Gives a camera its pose, and triangulates what it sees with the camera that is farthest from it. */
    private boolean place(int camera, PoseEstimate estimate) {
        Pose pose = estimate.withInliers(MIN_TRACKS)
                .map(PoseEstimate.Found::cameraFromReference)
                .orElse(null);
        if (pose == null) {
            return false;
        }
        List<Integer> others = new ArrayList<>(poses.keySet());
        others.sort(Comparator.comparingDouble(
                other -> -fromOther(pose, other).translation().norm()));
        for (int other : others) {
            shared(camera, raysOf(other).keySet()).forEach((point, ray) -> {
                Vec3 inCamera = Triangulation.twoView(fromOther(pose, other), bearing(other, point), ray.bearing());
                if (inCamera.isFinite()) {
                    points.putIfAbsent(point, pose.inverse().apply(inCamera));
                }
            });
        }
        poses.put(camera, pose);
        return true;
    }

    private Pose fromOther(Pose pose, int other) {
        return pose.times(requireNonNull(poses.get(other)).inverse());
    }

    private Map<Integer, IntrinsicsFit.Ray> shared(int camera, Set<Integer> wanted) {
        Map<Integer, IntrinsicsFit.Ray> both = new TreeMap<>(raysOf(camera));
        both.keySet().retainAll(wanted);
        return both;
    }

    private Map<Integer, IntrinsicsFit.Ray> raysOf(int camera) {
        return requireNonNull(rays.get(camera));
    }

    private Vec3 bearing(int camera, int point) {
        return requireNonNull(raysOf(camera).get(point)).bearing();
    }
}
