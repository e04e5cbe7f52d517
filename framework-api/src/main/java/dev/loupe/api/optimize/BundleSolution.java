package dev.loupe.api.optimize;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import java.util.List;

/** The cameras and points of a {@link BundleProblem} after solving, under the same numbers. */
public final class BundleSolution {
    private final List<Pose> cameras;
    private final double[] points;
    private final SolverReport report;

    /** Takes over {@code points}, an x, y, z triple each. */
    public BundleSolution(List<Pose> camerasFromWorld, double[] points, SolverReport report) {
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
}
