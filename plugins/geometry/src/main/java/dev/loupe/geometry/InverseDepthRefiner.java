package dev.loupe.geometry;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseRefiner;
import dev.loupe.toolkit.NormalEquations;
import dev.loupe.toolkit.RayError;
import jakarta.inject.Inject;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Robust Gauss-Newton on {@link RayError}s. */
@Part(
        name = "inverse-depth",
        doc = "Robust Gauss-Newton in which a range's uncertainty widens its error along the epipolar line.")
final class InverseDepthRefiner implements PoseRefiner {
    /** The loss narrows step by step, in pixels, so that a poor start still finds the majority's motion. */
    private static final double[] WIDTHS = {8, 3, 1.5, 1, 1};

    private static final double NOISE_MULTIPLE = 4;
    private static final double MAX_WIDENING_FACTOR = 3;

    @Inject
    InverseDepthRefiner() {}

    @Override
    public PoseEstimate.Found refine(PoseProblem problem, Pose cameraFromReference, double maxError) {
        RayError error = new RayError();
        Pose pose = cameraFromReference;
        for (double width : WIDTHS) {
            pose = step(problem, pose, new Loss(Loss.Kind.CAUCHY, width), error);
        }
        double[] errors = new double[problem.size()];
        for (int i = 0; i < errors.length; i++) {
            errors[i] = Math.sqrt(error.linearise(pose, problem, i));
        }
        // Blur and a rolling shutter raise the noise of a whole frame.
        double limit =
                Math.min(MAX_WIDENING_FACTOR * maxError, Math.max(maxError, NOISE_MULTIPLE * Quantiles.median(errors)));
        BitSet inliers = new BitSet(errors.length);
        IntStream.range(0, errors.length).filter(i -> errors[i] <= limit).forEach(inliers::set);
        double meanSquare = inliers.stream()
                .mapToDouble(i -> errors[i] * errors[i])
                .average()
                .orElse(0);
        return new PoseEstimate.Found(pose, inliers, Math.sqrt(meanSquare), 0);
    }

    private static Pose step(PoseProblem problem, Pose pose, Loss loss, RayError error) {
        NormalEquations equations = new NormalEquations(6);
        double[] rows = new double[12];
        for (int i = 0; i < problem.size(); i++) {
            double weight = loss.weight(error.linearise(pose, problem, i));
            error.byPose(rows);
            equations.addRow(rows, 0, error.residual(0), weight);
            equations.addRow(rows, 6, error.residual(1), weight);
        }
        return equations.solve(1e-6).map(step -> pose.stepped(step, 0)).orElse(pose);
    }
}
