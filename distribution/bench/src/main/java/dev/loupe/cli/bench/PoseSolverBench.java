package dev.loupe.cli.bench;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimap;
import com.google.common.primitives.Doubles;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.runtime.Parts;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Poses real frames from tracked and triangulated points, of which a growing share get another point's bearing. */
final class PoseSolverBench implements SlotBench {
    private static final List<Integer> OUTLIER_PERCENTS = List.of(0, 20, 40, 60, 80);
    private static final int REPEATS = 4;
    private static final int MAX_POINTS = 200;
    private static final int MAX_GAP = 6;
    private static final double MAX_DEGREES = 3;

    /** Of the scene's median range. */
    private static final double MAX_POSITION_PERCENT = 5;

    private static final String AXIS = "outliers, %";

    private record Case(int percent, PoseProblem problem, Pose truth, double range, Frame frame) {}

    private final List<Case> cases = new ArrayList<>();
    private final CameraModel camera;

    PoseSolverBench(List<Stretch> stretches, Detector detector) {
        camera = stretches.get(0).camera();
        Random random = new Random(0);
        for (Stretch stretch : stretches) {
            Keypoints first = detector.detect(stretch.frame(0));
            Map<Integer, Vec3> points = stretch.triangulate(first, MIN_PARALLAX_RADIANS);
            stretch.follow(first).entrySet().stream()
                    .filter(later -> later.getKey() <= MAX_GAP)
                    .reduce((earlier, later) -> later)
                    .ifPresent(later -> addCases(stretch, later.getKey(), later.getValue(), points, random));
        }
        if (cases.isEmpty()) {
            throw new InputException("the camera moves too little for points to be triangulated");
        }
        // So that the time is that of all shares, and not of the last.
        Collections.shuffle(cases, random);
    }

    private void addCases(Stretch stretch, int gap, float[] places, Map<Integer, Vec3> points, Random random) {
        List<Integer> seen = Stretch.found(places)
                .filter(points::containsKey)
                .boxed()
                .collect(Collectors.toCollection(ArrayList::new));
        double range = Quantiles.median(
                points.values().stream().mapToDouble(Vec3::norm).toArray());
        int size = Math.min(MAX_POINTS, seen.size());
        for (int n = 0; size >= 2 * Stretch.MIN_TRACKS && n < REPEATS * OUTLIER_PERCENTS.size(); n++) {
            int percent = OUTLIER_PERCENTS.get(n % OUTLIER_PERCENTS.size());
            Collections.shuffle(seen, random);
            List<Integer> order = IntStream.range(0, size).boxed().collect(Collectors.toCollection(ArrayList::new));
            Collections.shuffle(order, random);
            PoseProblem problem = new PoseProblem(size);
            for (int k : order) {
                int shown = seen.get(100 * k < percent * size ? (k + 1) % size : k);
                Vec3 point = requireNonNull(points.get(seen.get(k)));
                problem.add(stretch.bearing(places, shown), camera.pixelAngle(), point, point.unit());
            }
            cases.add(new Case(percent, problem, stretch.laterFromFirst(gap), range, stretch.frame(gap)));
        }
    }

    @Override
    public Measurement measure(Parts parts) {
        PoseSolver solver = parts.get(PoseSolver.class);
        Laps laps = new Laps();
        Multimap<Integer, Double> degrees = ArrayListMultimap.create();
        Multimap<Integer, Double> failed = ArrayListMultimap.create();
        List<Double> positions = new ArrayList<>();
        List<Measurement.Example> example = List.of();
        for (Case one : cases) {
            PoseEstimate.Found found =
                    laps.time(() -> solver.solve(one.problem)).withInliers(0).orElse(null);
            boolean right = false;
            if (found != null) {
                Pose pose = found.cameraFromReference();
                double turn = Math.toDegrees(
                        pose.rotation().times(one.truth.rotation().inverse()).angle());
                // A solver from bearings alone gives a translation of length 1.
                Pose scaled = Math.abs(pose.translation().norm() - 1) < 1e-6
                        ? pose.scaled(one.truth.translation().norm())
                        : pose;
                double position = 100
                        * scaled.inverse()
                                .translation()
                                .distanceTo(one.truth.inverse().translation())
                        / one.range;
                right = turn <= MAX_DEGREES && position <= MAX_POSITION_PERCENT;
                if (right) {
                    degrees.put(one.percent, turn);
                    positions.add(position);
                }
                example = example.isEmpty() && one.percent == 40 ? List.of(example(one, found)) : example;
            }
            failed.put(one.percent, right ? 0.0 : 1.0);
        }
        Map<Integer, Double> failures = Maps.toMap(OUTLIER_PERCENTS, percent -> Measurement.mean(failed.get(percent)));
        double error = median(degrees.values());
        Map<String, Double> figures = new LinkedHashMap<>();
        figures.put("failures", Measurement.mean(failed.values()));
        figures.put("rotation_error", error);
        figures.put("position_error", median(positions));
        failures.forEach((percent, share) -> figures.put("failures_" + percent, share));
        Map<Integer, Double> errors = Maps.toMap(OUTLIER_PERCENTS, percent -> median(degrees.get(percent)));
        errors.forEach((percent, value) -> figures.put("rotation_error_" + percent, value));
        double score = Double.isNaN(error) ? 0 : (1 - Measurement.mean(failed.values())) * (1 - error / MAX_DEGREES);
        return new Measurement(
                laps.mean(),
                score,
                figures,
                List.of(
                        Measurement.Curve.of(AXIS, "failures", failures),
                        Measurement.Curve.of(AXIS, "rotation error, degrees", errors)),
                example);
    }

    private static double median(Collection<Double> values) {
        return Quantiles.median(Doubles.toArray(values));
    }

    private Measurement.Example example(Case one, PoseEstimate.Found found) {
        List<double[]> marks = new ArrayList<>();
        double[] pixel = new double[2];
        for (int i = 0; i < one.problem.size(); i++) {
            if (camera.project(one.problem.bearing(i), pixel)) {
                marks.add(new double[] {found.isInlier(i) ? 1 : 0, pixel[0], pixel[1]});
            }
        }
        return Measurement.Example.of(
                "Its inliers in green, with " + one.percent + " % of outliers.", List.of(one.frame.image()), marks);
    }
}
