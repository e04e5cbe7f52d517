package dev.loupe.cli.eval;

import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Compares an estimate with the truth. */
public final class Score {
    /** KITTI's benchmark starts a segment at every tenth frame, for each length from 100 to 800 m. */
    private static final int SEGMENT_STRIDE = 10;

    private final List<Pose> truth;
    private final List<Pose> estimate;
    private final int[] partner;
    private final int[] paired;
    private final List<Vec3> positions = new ArrayList<>();
    private final List<Vec3> truePositions = new ArrayList<>();

    private Score(Trajectory truth, Trajectory estimate) {
        this.truth = truth.poses();
        this.estimate = estimate.poses();
        partner = estimate.poses().isEmpty() ? new int[0] : estimate.partnersOf(truth);
        paired = IntStream.range(0, partner.length).filter(i -> partner[i] >= 0).toArray();
        if (Math.min(paired.length, estimate.poses().size()) < 3) {
            throw new InputException("fewer than three poses of " + estimate.name() + " pair up with " + truth.name()
                    + ": do both use the same clock?");
        }
        for (int i : paired) {
            positions.add(estimateAt(i).translation());
            truePositions.add(this.truth.get(i).translation());
        }
    }

    /** The figures that these trajectories allow: drift needs 100 m. */
    public static Map<Figure, Double> of(Trajectory truth, Trajectory estimate) {
        return new Score(truth, estimate).figures();
    }

    /** The best transform from the estimate's frame into the truth's. */
    public static Similarity alignment(Trajectory truth, Trajectory estimate, boolean scaled) {
        Score score = new Score(truth, estimate);
        return Similarity.fit(score.positions, score.truePositions, scaled);
    }

    private Map<Figure, Double> figures() {
        Similarity similar = Similarity.fit(positions, truePositions, true);
        int last = paired.length - 1;
        Map<Figure, Double> figures = new EnumMap<>(Figure.class);
        figures.put(Figure.COVERAGE, (double) paired.length / truth.size());
        figures.put(Figure.ATE_SIM3, absoluteError(similar));
        figures.put(Figure.ATE_SE3, absoluteError(Similarity.fit(positions, truePositions, false)));
        figures.put(Figure.T_REL, drift(1, Score::length));
        figures.put(Figure.T_REL_SIM3, drift(similar.scale(), Score::length));
        figures.put(Figure.R_REL, drift(1, Score::degrees));
        figures.put(Figure.ROT_RMSE, orientationError());
        figures.put(Figure.LENGTH_ERR, 100 * Math.abs(travelled(positions)[last] / travelled(truePositions)[last] - 1));
        figures.put(Figure.RPE_TRANS, stepError(1, Score::length));
        figures.put(Figure.RPE_TRANS_SIM3, stepError(similar.scale(), Score::length));
        figures.put(Figure.RPE_ROT, stepError(1, Score::degrees));
        figures.values().removeIf(value -> !Double.isFinite(value));
        return figures;
    }

    private double absoluteError(Similarity fit) {
        return rms(positions.size(), n -> fit.apply(positions.get(n)).distanceTo(truePositions.get(n)));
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
        List<Rotation> offsets = new ArrayList<>();
        double[] sum = new double[9];
        for (int i : paired) {
            Rotation offset =
                    truth.get(i).rotation().times(estimateAt(i).rotation().inverse());
            offsets.add(offset);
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

    private static double rms(int count, IntToDoubleFunction error) {
        DoubleStream squares = IntStream.range(0, count).mapToDouble(i -> Math.pow(error.applyAsDouble(i), 2));
        return Math.sqrt(squares.sum() / count);
    }
}
