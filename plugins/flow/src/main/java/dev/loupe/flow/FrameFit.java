package dev.loupe.flow;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.toolkit.NormalEquations;
import dev.loupe.toolkit.RayError;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One model of all that can make a frame differ from what its pose explains: a zoom, a turn while a rolling shutter
 * reads its rows, and a lens that is wrong in the keyframe as well. Each can pass for another, so they are fitted
 * together. A zoom moves near and far points alike, which no step forwards does.
 *
 * @param logZoom the logarithm of the factor by which the focal length has grown
 * @param sweep the turn, from the first row to the last, that the frame's bearings still hold beyond the keyframe's
 * @param cost the robust cost of all correspondences, and of the priors
 */
record FrameFit(Pose cameraFromReference, double logZoom, Vec3 sweep, Vec3 sweepSigma, double cost) {
    private static final double[] LOSS_WIDTHS_PIXELS = {8, 3, 1.5, 1, 1};
    private static final Loss LOSS = new Loss(Loss.Kind.CAUCHY, 1);

    /** A larger squared error, in sigmas, adds no more to the cost. */
    private static final double MAX_SQUARED_ERROR = 100;

    /** The unknowns are the pose's six, then the log zoom, the sweep's three, and the lens's log focal length. */
    private static final int ZOOM = 6;

    private static final int SWEEP = 7;
    private static final int LENS = 10;
    private static final int UNKNOWNS = 11;
    private static final double LENS_SIGMA = 0.05;

    /**
     * What a frame shows.
     *
     * @param byZoom each bearing's derivative by the log zoom
     * @param delays when each was read, from -0.5 to 0.5
     * @param sweepSigma how large the sweep may be, in radians
     */
    record Evidence(PoseProblem problem, Vec3[] byZoom, double[] delays, double sweepSigma) {}

    /** Robust Gauss-Newton on {@link RayError}s, in which the bearings are linear in the unknowns. */
    static FrameFit of(Evidence seen, Pose start, boolean mayZoom) {
        Pose pose = start;
        double[] values = new double[UNKNOWNS];
        NormalEquations equations = new NormalEquations(UNKNOWNS);
        for (double width : LOSS_WIDTHS_PIXELS) {
            equations = new NormalEquations(UNKNOWNS);
            linearise(seen, pose, values, new Loss(Loss.Kind.CAUCHY, width), equations);
            addPrior(equations, values, ZOOM, mayZoom ? 1 : 1e-7);
            double[] step = equations.solve(1e-6).orElse(new double[UNKNOWNS]);
            pose = pose.stepped(step, 0);
            Arrays.setAll(values, i -> values[i] + step[i]);
        }
        double cost = linearise(seen, pose, values, LOSS, new NormalEquations(UNKNOWNS));
        double[] sigmas = equations.sigmas();
        return new FrameFit(
                pose,
                values[ZOOM],
                new Vec3(values[SWEEP], values[SWEEP + 1], values[SWEEP + 2]),
                new Vec3(sigmas[SWEEP], sigmas[SWEEP + 1], sigmas[SWEEP + 2]),
                cost);
    }

    /** Returns the cost. */
    private static double linearise(Evidence seen, Pose pose, double[] values, Loss loss, NormalEquations equations) {
        RayError error = new RayError();
        double[] byPose = new double[12];
        double[] rows = new double[2 * UNKNOWNS];
        double[] residuals = new double[2];
        // A longer lens makes the same angle more pixels.
        double gain = Math.exp(values[ZOOM]);
        double cost = 0;
        for (int i = 0; i < seen.problem.size(); i++) {
            double squared = error.linearise(pose, seen.problem, i);
            error.byPose(byPose);
            Vec3[] slopes = slopes(seen, pose, i);
            for (int r = 0; r < 2; r++) {
                System.arraycopy(byPose, 6 * r, rows, UNKNOWNS * r, 6);
                residuals[r] = error.residual(r);
                for (int term = ZOOM; term < UNKNOWNS; term++) {
                    rows[UNKNOWNS * r + term] = error.byBearing(r, slopes[term - ZOOM]);
                    residuals[r] += rows[UNKNOWNS * r + term] * values[term];
                }
                rows[UNKNOWNS * r + ZOOM] += residuals[r];
                squared += gain * gain * residuals[r] * residuals[r] - error.residual(r) * error.residual(r);
            }
            cost += LOSS.cost(squared < MAX_SQUARED_ERROR ? squared : MAX_SQUARED_ERROR);
            for (int r = 0; r < 2 && Double.isFinite(squared); r++) {
                equations.addRow(rows, UNKNOWNS * r, residuals[r], gain * gain * loss.weight(squared));
            }
        }
        for (int term = SWEEP; term < UNKNOWNS; term++) {
            cost += addPrior(equations, values, term, term == LENS ? LENS_SIGMA : seen.sweepSigma);
        }
        return cost;
    }

    /** A bearing's derivatives by the unknowns after the pose. A change of the keyframe's ray counts against it. */
    private static Vec3[] slopes(Evidence seen, Pose pose, int i) {
        Vec3 bearing = seen.problem.bearing(i);
        Vec3 late = bearing.times(seen.delays[i]);
        return new Vec3[] {
            seen.byZoom[i],
            new Vec3(1, 0, 0).cross(late),
            new Vec3(0, 1, 0).cross(late),
            new Vec3(0, 0, 1).cross(late),
            inwards(bearing).minus(pose.rotation().apply(inwards(seen.problem.referenceBearing(i))))
        };
    }

    /** A pinhole's bearing by the logarithm of its focal length. */
    static Vec3 inwards(Vec3 bearing) {
        return new Vec3(0, 0, 1).minus(bearing.times(bearing.z())).times(bearing.z());
    }

    /** Round 0. Returns its cost. */
    private static double addPrior(NormalEquations equations, double[] values, int term, double sigma) {
        double[] row = new double[UNKNOWNS];
        row[term] = 1;
        equations.addRow(row, 0, values[term], 1 / (sigma * sigma));
        return values[term] * values[term] / (sigma * sigma);
    }

    /** The robust cost of a pose alone. */
    static double cost(PoseProblem problem, Pose pose) {
        RayError error = new RayError();
        return IntStream.range(0, problem.size())
                .mapToDouble(i -> error.linearise(pose, problem, i))
                .map(squared -> LOSS.cost(squared < MAX_SQUARED_ERROR ? squared : MAX_SQUARED_ERROR))
                .sum();
    }
}
