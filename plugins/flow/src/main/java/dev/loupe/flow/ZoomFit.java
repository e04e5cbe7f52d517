package dev.loupe.flow;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.toolkit.NormalEquations;
import dev.loupe.toolkit.RayError;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/**
 * A pose and a change of the focal length. A zoom moves near and far points alike, which no step forwards does.
 *
 * @param logZoom the logarithm of the factor by which the focal length has grown
 * @param cost the robust cost of all correspondences
 */
record ZoomFit(Pose cameraFromReference, double logZoom, double cost) {
    private static final double[] LOSS_WIDTHS_PIXELS = {8, 3, 1.5, 1, 1};

    /** The step of the finite difference by the log zoom. */
    private static final double LOG_ZOOM_STEP = 1e-4;

    /** A larger squared error, in sigmas, adds no more to the cost. */
    private static final double MAX_SQUARED_ERROR = 100;

    /**
     * Robust Gauss-Newton on {@link RayError}s.
     *
     * @param problemAt the correspondences as they are under some {@code logZoom}
     * @param free whether the zoom may change, or only the pose
     */
    static ZoomFit of(DoubleFunction<PoseProblem> problemAt, Pose start, double logZoom, boolean free) {
        Pose pose = start;
        double zoom = logZoom;
        PoseProblem problem = problemAt.apply(zoom);
        for (double width : LOSS_WIDTHS_PIXELS) {
            PoseProblem nudged = free ? problemAt.apply(zoom + LOG_ZOOM_STEP) : problem;
            double[] step = equations(problem, nudged, pose, new Loss(Loss.Kind.CAUCHY, width))
                    .solve(1e-6)
                    .orElse(new double[7]);
            pose = pose.stepped(step, 0);
            zoom += step[6];
            problem = free ? problemAt.apply(zoom) : problem;
        }
        return new ZoomFit(pose, zoom, cost(problem, pose));
    }

    private static NormalEquations equations(PoseProblem problem, PoseProblem nudged, Pose pose, Loss loss) {
        RayError error = new RayError();
        double[] rows = new double[12];
        double[] row = new double[7];
        NormalEquations equations = new NormalEquations(7);
        for (int i = 0; i < problem.size(); i++) {
            double weight = loss.weight(error.linearise(pose, problem, i));
            error.byPose(rows);
            Vec3 slope = nudged.bearing(i).minus(problem.bearing(i)).times(1 / LOG_ZOOM_STEP);
            for (int r = 0; r < 2 && slope.isFinite(); r++) {
                System.arraycopy(rows, 6 * r, row, 0, 6);
                row[6] = error.byBearing(r, slope);
                equations.addRow(row, 0, error.residual(r), weight);
            }
        }
        return equations;
    }

    /** The robust cost of a pose. */
    static double cost(PoseProblem problem, Pose pose) {
        RayError error = new RayError();
        Loss loss = new Loss(Loss.Kind.CAUCHY, 1);
        return IntStream.range(0, problem.size())
                .mapToDouble(i -> error.linearise(pose, problem, i))
                .map(squared -> loss.cost(squared < MAX_SQUARED_ERROR ? squared : MAX_SQUARED_ERROR))
                .sum();
    }
}
