package dev.loupe.geometry;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.toolkit.Ransac;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A pose from those correspondences of a problem that are of one kind. */
abstract class PoseEstimator implements Ransac.Estimator<Pose> {
    /** Inliers near the threshold are often wrong matches, so they count for less. */
    static final Loss LOSS = new Loss(Loss.Kind.CAUCHY, 1);

    private final PoseProblem problem;
    private final int[] usable;
    private final int sampleSize;
    private final double[] bearings;
    private final double[] partners;
    private final double[] weights;

    /** A correspondence is usable if its {@code partner}, a point or a reference bearing, is finite. */
    PoseEstimator(PoseProblem problem, IntFunction<Vec3> partner, int sampleSize) {
        this.problem = problem;
        this.sampleSize = sampleSize;
        usable = IntStream.range(0, problem.size())
                .filter(i -> partner.apply(i).isFinite())
                .toArray();
        bearings = new double[3 * usable.length];
        partners = new double[3 * usable.length];
        weights = new double[usable.length];
        for (int n = 0; n < usable.length; n++) {
            problem.bearing(usable[n]).store(bearings, n);
            partner.apply(usable[n]).store(partners, n);
            weights[n] = 1 / (problem.sigma(usable[n]) * problem.sigma(usable[n]));
        }
    }

    @Override
    public final int size() {
        return usable.length;
    }

    @Override
    public final int sampleSize() {
        return sampleSize;
    }

    final Vec3 bearing(int datum) {
        return Vec3.at(bearings, datum);
    }

    final Vec3 partner(int datum) {
        return Vec3.at(partners, datum);
    }

    /** One over the squared sigma. */
    final double weight(int datum) {
        return weights[datum];
    }

    final List<Vec3> bearings(int[] sample) {
        return select(bearings, sample);
    }

    final List<Vec3> partners(int[] sample) {
        return select(partners, sample);
    }

    private static List<Vec3> select(double[] triples, int[] sample) {
        List<Vec3> chosen = new ArrayList<>(sample.length);
        for (int datum : sample) {
            chosen.add(Vec3.at(triples, datum));
        }
        return chosen;
    }

    /** The problem's prior, as far as it is of use. */
    Optional<Pose> prior() {
        return problem.prior();
    }

    final PoseEstimate solve(Ransac ransac) {
        if (size() <= sampleSize) {
            return PoseEstimate.Failure.TOO_FEW_CORRESPONDENCES;
        }
        Ransac.Consensus<Pose> consensus = ransac.run(this, prior()).orElse(null);
        if (consensus == null) {
            return PoseEstimate.Failure.NO_CONSENSUS;
        }
        BitSet inliers = new BitSet(problem.size());
        consensus.inliers().stream().forEach(n -> inliers.set(usable[n]));
        return new PoseEstimate.Found(consensus.model(), inliers, consensus.rmsError(), consensus.samples());
    }
}
