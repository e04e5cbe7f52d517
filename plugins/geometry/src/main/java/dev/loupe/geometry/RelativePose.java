package dev.loupe.geometry;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.toolkit.MinimalSolvers;
import dev.loupe.toolkit.NormalEquations;
import dev.loupe.toolkit.Triangulation;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** A camera's pose against a second view, up to the length of the baseline. */
final class RelativePose extends PoseEstimator {
    private static final int PARAMETERS = 5;
    private static final double DIFFERENCE_STEP = 1e-7;

    private static final int SPREAD_TRIES = 3;

    private final boolean spread;

    /** With {@code spread}, samples keep their points apart, which makes a noisy one's pose more accurate. */
    RelativePose(PoseProblem problem, boolean spread) {
        super(problem, problem::referenceBearing, 5);
        this.spread = spread;
    }

    @Override
    public int[] sample(SplittableRandom random) {
        return Stream.generate(() -> super.sample(random))
                .limit(spread ? SPREAD_TRIES : 1)
                .max(Comparator.comparingDouble(this::narrowestGap))
                .orElseThrow();
    }

    private double narrowestGap(int[] sample) {
        double gap = Double.POSITIVE_INFINITY;
        for (int a = 0; a < sample.length; a++) {
            for (int b = 0; b < a; b++) {
                gap = Math.min(gap, bearing(sample[a]).distanceTo(bearing(sample[b])));
            }
        }
        return gap;
    }

    /** The epipolar error is part of the reprojection error, and needs no test of which side the point is on. */
    @Override
    public boolean isHopeless(Pose pose, double limit, double best) {
        double cost = 0;
        for (int i = 0; i < size() && cost < best; i++) {
            double error = epipolarError(pose, i);
            cost += Math.min(limit, weight(i) * error * error);
        }
        return cost >= best;
    }

    @Override
    Optional<Pose> prior() {
        return super.prior()
                .filter(pose -> pose.translation().norm() > 0)
                .map(pose -> pose.scaled(1 / pose.translation().norm()));
    }

    @Override
    public List<Pose> fit(int[] sample) {
        return MinimalSolvers.fivePoint(partners(sample), bearings(sample));
    }

    @Override
    public double squaredError(Pose pose, int datum) {
        double epipolar = epipolarError(pose, datum);
        return weight(datum)
                * Math.max(epipolar * epipolar, Triangulation.divergence(pose, partner(datum), bearing(datum)) / 2);
    }

    /** Sampson's approximation, on the sphere, of the angle by which both bearings must move into one plane. */
    private double epipolarError(Pose pose, int datum) {
        Vec3 ray = pose.rotation().apply(partner(datum));
        Vec3 normal = pose.translation().cross(ray);
        Vec3 other = bearing(datum).cross(pose.translation());
        double volume = normal.dot(bearing(datum));
        return volume / Math.sqrt(normal.dot(normal) + other.dot(other) - 2 * volume * volume + 1e-18);
    }

    @Override
    public Pose refine(Pose start, int[] inliers) {
        return new PoseFit(start, inliers, LOSS) {
            @Override
            double error(Pose pose, int datum) {
                double error = epipolarError(pose, datum);
                return weight(datum) * error * error;
            }

            @Override
            NormalEquations linearise(Pose pose) {
                NormalEquations equations = new NormalEquations(PARAMETERS);
                Pose[] probes = new Pose[PARAMETERS];
                for (int k = 0; k < PARAMETERS; k++) {
                    double[] step = new double[PARAMETERS];
                    step[k] = DIFFERENCE_STEP;
                    probes[k] = stepped(pose, step);
                }
                double[] row = new double[PARAMETERS];
                for (int i : inliers) {
                    double error = epipolarError(pose, i);
                    for (int k = 0; k < PARAMETERS; k++) {
                        row[k] = (epipolarError(probes[k], i) - error) / DIFFERENCE_STEP;
                    }
                    equations.addRow(row, 0, error, weight(i) * LOSS.weight(weight(i) * error * error));
                }
                return equations;
            }

            @Override
            Pose stepped(Pose pose, double[] step) {
                Vec3 baseline = pose.translation();
                Vec3 across = baseline.perpendicular();
                Vec3 moved = baseline.plus(across.times(step[3]))
                        .plus(baseline.cross(across).times(step[4]));
                return new Pose(Rotation.exp(Vec3.at(step, 0)).times(pose.rotation()), moved.unit());
            }
        }.solve();
    }
}
