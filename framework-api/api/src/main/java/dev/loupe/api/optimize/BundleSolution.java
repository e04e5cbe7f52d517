package dev.loupe.api.optimize;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import java.util.List;

/** The cameras and points of a {@link BundleProblem} after solving, under the same numbers. */
public final class BundleSolution {
    private final List<Pose> cameras;
    private final double[] points;
    private final SolverReport report;
    private final List<Intrinsics> intrinsics;
    private final List<Double> unknowns;

    /** Takes over {@code points}, an x, y, z triple each. */
    public BundleSolution(List<Pose> camerasFromWorld, double[] points, SolverReport report) {
        this(camerasFromWorld, points, report, List.of());
    }

    /** The same, with an estimate of each of the problem's sets of intrinsics. */
    public BundleSolution(
            List<Pose> camerasFromWorld, double[] points, SolverReport report, List<Intrinsics> intrinsics) {
        this(camerasFromWorld, points, report, intrinsics, List.of());
    }

    /** The same, with the unknowns of the problem's {@link Residuals}. */
    public BundleSolution(
            List<Pose> camerasFromWorld,
            double[] points,
            SolverReport report,
            List<Intrinsics> intrinsics,
            List<Double> unknowns) {
        this.unknowns = List.copyOf(unknowns);
        this.intrinsics = List.copyOf(intrinsics);
        this.cameras = List.copyOf(camerasFromWorld);
        this.points = points;
        this.report = report;
    }

    public Pose cameraFromWorld(int camera) {
        return cameras.get(camera);
    }

    public Vec3 point(int point) {
        return Vec3.at(points, point);
    }

    public SolverReport report() {
        return report;
    }

    /** Each set's values, with their marginal sigmas. Empty from an optimiser that does not solve for intrinsics. */
    public List<Intrinsics> intrinsics() {
        return intrinsics;
    }

    /** Those of the problem's {@link Residuals}. */
    public List<Double> unknowns() {
        return unknowns;
    }
}
