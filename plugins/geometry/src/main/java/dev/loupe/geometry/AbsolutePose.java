package dev.loupe.geometry;

import dev.loupe.api.math.BearingError;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.toolkit.NormalEquations;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;

/** A camera's pose from the correspondences that have a 3D point. */
class AbsolutePose extends PoseEstimator {
    private final int dimension;
    private final BiFunction<List<Vec3>, List<Vec3>, List<Pose>> solver;

    /**
     * Refinement moves the first {@code dimension} of the pose's tangent: 3 is the position alone.
     *
     * @param solver takes a sample's bearings and points
     */
    AbsolutePose(
            PoseProblem problem, int sampleSize, int dimension, BiFunction<List<Vec3>, List<Vec3>, List<Pose>> solver) {
        super(problem, problem::point, sampleSize);
        this.dimension = dimension;
        this.solver = solver;
    }

    @Override
    public final List<Pose> fit(int[] sample) {
        return solver.apply(bearings(sample), partners(sample));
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
        return new PoseFit(start, inliers, loss) {
            @Override
            double error(Pose pose, int datum) {
                return squaredError(pose, datum);
            }

            @Override
            Pose stepped(Pose pose, double[] step) {
                return pose.stepped(Arrays.copyOf(step, 6), 0);
            }

            @Override
            NormalEquations linearise(Pose pose) {
                NormalEquations equations = new NormalEquations(dimension);
                BearingError error = new BearingError();
                double[] rows = new double[12];
                for (int i : inliers) {
                    double weight =
                            weight(i) * loss.weight(weight(i) * error.linearise(pose.apply(partner(i)), bearing(i)));
                    error.byPose(1, rows);
                    equations.addRow(rows, 0, error.residual(0), weight);
                    equations.addRow(rows, 6, error.residual(1), weight);
                }
                return equations;
            }
        }.solve();
    }
}
