package dev.loupe.geometry;

import dev.loupe.api.math.BearingError;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import java.util.List;
import java.util.function.BiFunction;

/** A camera's pose against known points. */
final class AbsolutePose extends PoseEstimator {
    private final BiFunction<List<Vec3>, List<Vec3>, List<Pose>> minimalSolver;

    /** The minimal solver takes bearings and points. */
    AbsolutePose(PoseProblem problem, int sampleSize, BiFunction<List<Vec3>, List<Vec3>, List<Pose>> minimalSolver) {
        super(problem, problem::point, sampleSize);
        this.minimalSolver = minimalSolver;
    }

    @Override
    public List<Pose> fit(int[] sample) {
        return minimalSolver.apply(bearings(sample), partners(sample));
    }

    @Override
    public double squaredError(Pose pose, int datum) {
        return weight(datum) * BearingError.squared(pose.apply(partner(datum)), bearing(datum));
    }

    @Override
    public Pose refine(Pose start, int[] inliers) {
        BearingError error = new BearingError();
        double[] rows = new double[12];
        return new PoseFit(start, 6) {
            @Override
            double cost(Pose pose) {
                double cost = 0;
                for (int i : inliers) {
                    cost += LOSS.cost(squaredError(pose, i));
                }
                return cost;
            }

            @Override
            void linearise(Pose pose) {
                for (int i : inliers) {
                    double weight =
                            weight(i) * LOSS.weight(weight(i) * error.linearise(pose.apply(partner(i)), bearing(i)));
                    error.byPose(1, rows);
                    addRow(rows, 0, error.residual(0), weight);
                    addRow(rows, 6, error.residual(1), weight);
                }
            }

            @Override
            Pose stepped(Pose pose, double[] step) {
                return pose.stepped(step, 0);
            }
        }.solve();
    }
}
