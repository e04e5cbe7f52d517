package dev.loupe.ejml;

import dev.loupe.api.math.BearingError;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.BundleSolution;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.SolverReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A bundle problem with its current estimate. */
final class BundleAdjustment implements SparseProblem {
    private final BundleProblem problem;
    private final Loss loss;
    private final Sightings sightings;
    private final int[] unknownOfCamera;
    private final SchurReduction reduction;
    private final SightingJacobian jacobian = new SightingJacobian();
    private Cameras cameras;
    private Cameras triedCameras;
    private InverseRangePoints points;
    private InverseRangePoints triedPoints;

    BundleAdjustment(BundleProblem problem, Loss loss) {
        this.problem = problem;
        this.loss = loss;
        sightings = new Sightings(problem);
        unknownOfCamera = Unknowns.number(problem.cameraCount(), problem::isFixed);
        reduction = new SchurReduction(sightings, problem.pointCount(), unknownOfCamera);
        cameras = new Cameras(IntStream.range(0, problem.cameraCount())
                .mapToObj(problem::cameraFromWorld)
                .toList());
        triedCameras = cameras;
        points = new InverseRangePoints(problem.pointCount());
        triedPoints = points.twin();
        for (int point = 0; point < problem.pointCount(); point++) {
            if (isSeen(point)) {
                Vec3 origin = cameras.centre(sightings.camera(sightings.first(point)));
                double extent = 0;
                for (int s = sightings.first(point); s < sightings.end(point); s++) {
                    extent = Math.max(extent, origin.distanceTo(cameras.centre(sightings.camera(s))));
                }
                points.set(point, problem.point(point), origin, extent);
            }
        }
    }

    private boolean isSeen(int point) {
        return sightings.end(point) > sightings.first(point);
    }

    @Override
    public double cost() {
        double cost = 0;
        for (int point = 0; point < problem.pointCount(); point++) {
            cost += costOf(point, cameras, points);
        }
        return cost;
    }

    private double costOf(int point, Cameras at, InverseRangePoints where) {
        double cost = 0;
        for (int s = sightings.first(point); s < sightings.end(point); s++) {
            int camera = sightings.camera(s);
            Vec3 ray = at.turn(camera, where.rayFrom(at.centre(camera), point));
            cost += loss.cost(sightings.weight(s) * BearingError.squared(ray, sightings.bearing(s)));
        }
        return cost;
    }

    @Override
    public Optional<double[]> solve(double damping) {
        reduction.clear();
        for (int point = 0; point < problem.pointCount(); point++) {
            reduce(point, damping);
        }
        return reduction.solve(damping);
    }

    private void reduce(int point, double damping) {
        for (int s = sightings.first(point); s < sightings.end(point); s++) {
            reduction.add(s, jacobian, linearise(point, s));
        }
        reduction.eliminate(point, damping, points.isAtLimit(point));
    }

    /** Fills the Jacobian, and returns the sighting's weight. */
    private double linearise(int point, int sighting) {
        double squared =
                jacobian.linearise(cameras, sightings.camera(sighting), points, point, sightings.bearing(sighting));
        if (problem.isRotationFixed(sightings.camera(sighting))) {
            jacobian.holdRotation();
        }
        return sightings.weight(sighting) * loss.weight(sightings.weight(sighting) * squared);
    }

    @Override
    public double[] descent() {
        return reduction.descent();
    }

    @Override
    public double[] diagonal() {
        return reduction.diagonal();
    }

    @Override
    public double curvature(double[] v) {
        double sum = 0;
        for (int point = 0; point < problem.pointCount(); point++) {
            for (int s = sightings.first(point); s < sightings.end(point); s++) {
                double weight = linearise(point, s);
                int unknown = unknownOfCamera[sightings.camera(s)];
                for (int row = 0; row < 2; row++) {
                    double change = Vec3.at(jacobian.byPoint(), row).dot(Vec3.at(v, reduction.offsetOf(point) / 3));
                    for (int i = 0; i < 6 && unknown >= 0; i++) {
                        change += jacobian.byCamera()[6 * row + i] * v[6 * unknown + i];
                    }
                    sum += weight * change * change;
                }
            }
        }
        return sum;
    }

    @Override
    public double costAfter(double[] steps) {
        List<Pose> moved = new ArrayList<>(cameras.poses());
        for (int camera = 0; camera < moved.size(); camera++) {
            if (unknownOfCamera[camera] >= 0) {
                moved.set(camera, moved.get(camera).stepped(steps, 6 * unknownOfCamera[camera]));
            }
        }
        triedCameras = new Cameras(moved);
        double cost = 0;
        for (int point = 0; point < problem.pointCount(); point++) {
            triedPoints.step(points, point, Vec3.at(steps, reduction.offsetOf(point) / 3));
            cost += costOf(point, triedCameras, triedPoints);
        }
        return cost;
    }

    @Override
    public void accept() {
        InverseRangePoints spare = points;
        points = triedPoints;
        triedPoints = spare;
        cameras = triedCameras;
    }

    BundleSolution solution(SolverReport report) {
        double[] positions = new double[3 * problem.pointCount()];
        for (int point = 0; point < problem.pointCount(); point++) {
            Vec3 solved = points.position(point);
            (isSeen(point) && solved.isFinite() ? solved : problem.point(point)).store(positions, point);
        }
        return new BundleSolution(cameras.poses(), positions, report);
    }
}
