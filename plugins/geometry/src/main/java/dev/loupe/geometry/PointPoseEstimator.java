package dev.loupe.geometry;

import dev.loupe.api.math.BearingError;
import dev.loupe.api.math.Pose;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.toolkit.NormalEquations;
import java.util.Arrays;

/** A pose from the correspondences that have a 3D point. */
abstract class PointPoseEstimator extends PoseEstimator {
    private final int dimension;

    /** Refinement moves the first {@code dimension} of the pose's tangent: 3 is the position alone. */
    PointPoseEstimator(PoseProblem problem, int sampleSize, int dimension) {
        super(problem, problem::point, sampleSize);
        this.dimension = dimension;
    }

    @Override
    public final double squaredError(Pose pose, int datum) {
        return weight(datum) * BearingError.squared(pose.apply(partner(datum)), bearing(datum));
    }

    @Override
    public Pose refine(Pose start, int[] inliers) {
        return refine(start, inliers, LOSS);
    }

    final Pose refine(Pose start, int[] inliers, Loss loss) {
        BearingError error = new BearingError();
        double[] rows = new double[12];
        return new PoseFit(start, dimension) {
            @Override
            double cost(Pose pose) {
                double cost = 0;
                for (int i : inliers) {
                    cost += loss.cost(squaredError(pose, i));
                }
                return cost;
            }

            @Override
            void linearise(Pose pose, NormalEquations equations) {
                for (int i : inliers) {
                    double weight =
                            weight(i) * loss.weight(weight(i) * error.linearise(pose.apply(partner(i)), bearing(i)));
                    error.byPose(1, rows);
                    equations.addRow(rows, 0, error.residual(0), weight);
                    equations.addRow(rows, 6, error.residual(1), weight);
                }
            }

            @Override
            Pose stepped(Pose pose, double[] step) {
                return pose.stepped(Arrays.copyOf(step, 6), 0);
            }
        }.solve();
    }
}
