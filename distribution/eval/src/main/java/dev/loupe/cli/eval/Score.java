package dev.loupe.cli.eval;

import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Compares an estimate with the truth. */
public final class Score {
    /** KITTI's benchmark starts a segment at every tenth frame, for each length from 100 to 800 m. */
    private static final int SEGMENT_STRIDE = 10;

    private final List<Pose> truth;
    private final List<Pose> estimate;
    private final int[] partner;
    private final int[] paired;

    private Score(Trajectory truth, Trajectory estimate) {
        this.truth = truth.poses();
        this.estimate = estimate.poses();
        partner = estimate.partnersOf(truth);
        paired = IntStream.range(0, partner.length).filter(i -> partner[i] >= 0).toArray();
        if (paired.length < 3) {
            throw unpaired(truth, estimate);
        }
    }

    static InputException unpaired(Trajectory truth, Trajectory estimate) {
        return new InputException("fewer than three poses of " + estimate.name() + " pair up with " + truth.name()
                + ": do both use the same clock?");
    }

    /** The figures that these trajectories allow: drift needs 100 m. */
    public static Map<Figure, Double> of(Trajectory truth, Trajectory estimate) {
        return new Score(truth, estimate).figures();
    }

    /** The best transform from the estimate's frame into the truth's. */
    public static Similarity alignment(Trajectory truth, Trajectory estimate, boolean scaled) {
        Score score = new Score(truth, estimate);
        return Similarity.fit(score.positions(score::estimateAt), score.positions(score.truth::get), scaled);
    }

    private List<Vec3> positions(IntFunction<Pose> poseOf) {
        return Arrays.stream(paired)
                .mapToObj(i -> poseOf.apply(i).translation())
                .toList();
    }

    private Map<Figure, Double> figures() {
        List<Vec3> target = positions(truth::get);
        List<Vec3> source = positions(this::estimateAt);
        Similarity similar = Similarity.fit(source, target, true);
        int last = paired.length - 1;
        Map<Figure, Double> figures = new EnumMap<>(Figure.class);
        figures.put(Figure.COVERAGE, (double) paired.length / truth.size());
        figures.put(Figure.ATE_SIM3, absoluteError(similar, source, target));
        figures.put(Figure.ATE_SE3, absoluteError(Similarity.fit(source, target, false), source, target));
        figures.put(Figure.T_REL, drift(1, Score::length));
        figures.put(Figure.T_REL_SIM3, drift(similar.scale(), Score::length));
        figures.put(Figure.R_REL, drift(1, Score::degrees));
        figures.put(Figure.ROT_RMSE, orientationError());
        figures.put(Figure.LENGTH_ERR, 100 * Math.abs(travelled(source)[last] / travelled(target)[last] - 1));
        figures.put(Figure.RPE_TRANS, stepError(1, Score::length));
        figures.put(Figure.RPE_TRANS_SIM3, stepError(similar.scale(), Score::length));
        figures.put(Figure.RPE_ROT, stepError(1, Score::degrees));
        figures.values().removeIf(value -> !Double.isFinite(value));
        return figures;
    }

    private static double absoluteError(Similarity fit, List<Vec3> source, List<Vec3> target) {
        return rms(source.size(), n -> fit.apply(source.get(n)).distanceTo(target.get(n)));
    }

    private double stepError(double scale, ToDoubleFunction<Pose> size) {
        return rms(paired.length - 1, n -> size.applyAsDouble(motionError(paired[n], paired[n + 1], scale)));
    }

    private Pose estimateAt(int truthIndex) {
        return estimate.get(partner[truthIndex]);
    }

    private Pose motionError(int first, int last, double scale) {
        Pose moved = estimateAt(first).inverse().times(estimateAt(last)).scaled(scale);
        return moved.inverse().times(truth.get(first).inverse().times(truth.get(last)));
    }

    /** The mean error per 100 m over all segments; NaN if there is none. */
    private double drift(double scale, ToDoubleFunction<Pose> size) {
        double[] travelled = travelled(truth.stream().map(Pose::translation).toList());
        double sum = 0;
        int count = 0;
        for (int first = 0; first < truth.size(); first += SEGMENT_STRIDE) {
            int last = first;
            for (int length = 100; length <= 800; length += 100) {
                while (last < travelled.length && travelled[last] <= travelled[first] + length) {
                    last++;
                }
                if (last < travelled.length && partner[first] >= 0 && partner[last] >= 0) {
                    sum += size.applyAsDouble(motionError(first, last, scale)) / length;
                    count++;
                }
            }
        }
        return 100 * sum / count;
    }

    private double orientationError() {
        List<Rotation> offsets = Arrays.stream(paired)
                .mapToObj(i ->
                        truth.get(i).rotation().times(estimateAt(i).rotation().inverse()))
                .toList();
        double[] sum = new double[9];
        for (Rotation offset : offsets) {
            double[] matrix = offset.matrix();
            Arrays.setAll(sum, k -> sum[k] + matrix[k]);
        }
        Rotation undo = Rotation.nearest(sum).inverse();
        return rms(
                offsets.size(), n -> Math.toDegrees(undo.times(offsets.get(n)).angle()));
    }

    private static double[] travelled(List<Vec3> positions) {
        double[] distances = new double[positions.size()];
        for (int i = 1; i < distances.length; i++) {
            distances[i] = distances[i - 1] + positions.get(i).distanceTo(positions.get(i - 1));
        }
        return distances;
    }

    private static double length(Pose error) {
        return error.translation().norm();
    }

    private static double degrees(Pose error) {
        return Math.toDegrees(error.rotation().angle());
    }

    private static double rms(int count, IntToDoubleFunction value) {
        return Math.sqrt(IntStream.range(0, count)
                .mapToDouble(value)
                .map(error -> error * error)
                .average()
                .orElseThrow());
    }
}
