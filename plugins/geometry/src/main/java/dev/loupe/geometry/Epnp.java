package dev.loupe.geometry;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.simple.SimpleMatrix;
import org.ejml.simple.SimpleSVD;

/** A camera's pose from four or more points, as weighted sums of control points (Lepetit, Moreno-Noguer and Fua). */
final class Epnp {
    private static final double MAX_PLANAR_THICKNESS = 1e-4;
    private static final int POLISH_STEPS = 6;

    private final List<Vec3> bearings;
    private final List<Vec3> points;
    private final List<Vec3> controls = new ArrayList<>();
    private final double[][] shares;

    private Epnp(List<Vec3> bearings, List<Vec3> points) {
        this.bearings = bearings;
        this.points = points;
        Vec3 centre = points.stream().reduce(Vec3.ZERO, Vec3::plus).times(1.0 / points.size());
        SimpleMatrix centred = new SimpleMatrix(points.size(), 3);
        for (int i = 0; i < points.size(); i++) {
            points.get(i).minus(centre).store(centred.getDDRM().data, i);
        }
        SimpleSVD<SimpleMatrix> axes = centred.svd(true);
        controls.add(centre);
        // Points in a plane get three control points.
        for (int k = 0; k < 3 && axes.getSingleValue(k) > MAX_PLANAR_THICKNESS * axes.getSingleValue(0); k++) {
            controls.add(centre.plus(
                    Vec3.at(axes.getV().transpose().getDDRM().data, k).times(axes.getSingleValue(k))));
        }
        shares = new double[points.size()][controls.size()];
        for (int i = 0; i < points.size(); i++) {
            shares[i][0] = 1;
            for (int k = 1; k < controls.size(); k++) {
                shares[i][k] = axes.getU().get(i, k - 1);
                shares[i][0] -= shares[i][k];
            }
        }
    }

    /** One pose for each guess at the null space's dimension; the caller scores them. */
    static List<Pose> solve(List<Vec3> bearings, List<Vec3> points) {
        Epnp problem = new Epnp(bearings, points);
        if (problem.controls.size() < 3) {
            return List.of();
        }
        double[][] kernel = problem.kernel();
        return IntStream.range(1, problem.controls.size())
                .mapToObj(dimension -> problem.pose(kernel, dimension))
                .flatMap(Optional::stream)
                .toList();
    }

    /** The camera-frame control points that best put each point on its bearing, best first. */
    private double[][] kernel() {
        int unknowns = 3 * controls.size();
        SimpleMatrix rows = new SimpleMatrix(2 * points.size(), unknowns);
        for (int i = 0; i < points.size(); i++) {
            Vec3 across = bearings.get(i).unit().perpendicular();
            Vec3 up = bearings.get(i).cross(across);
            for (int k = 0; k < controls.size(); k++) {
                across.times(shares[i][k]).store(rows.getDDRM().data, 2 * i * controls.size() + k);
                up.times(shares[i][k]).store(rows.getDDRM().data, (2 * i + 1) * controls.size() + k);
            }
        }
        SimpleMatrix vectors = rows.svd().getV();
        double[][] kernel = new double[controls.size()][];
        Arrays.setAll(kernel, n -> vectors.getColumn(unknowns - 1 - n).getDDRM().data);
        return kernel;
    }

    private Optional<Pose> pose(double[][] kernel, int dimension) {
        Vec3[][] sides = new Vec3[controls.size() * (controls.size() - 1) / 2][kernel.length];
        double[] squaredLengths = new double[sides.length];
        for (int a = 0, pair = 0; a < controls.size(); a++) {
            for (int b = 0; b < a; b++, pair++) {
                squaredLengths[pair] = Math.pow(controls.get(a).distanceTo(controls.get(b)), 2);
                for (int n = 0; n < kernel.length; n++) {
                    sides[pair][n] = Vec3.at(kernel[n], a).minus(Vec3.at(kernel[n], b));
                }
            }
        }
        double[] mix = firstMix(sides, squaredLengths, dimension);
        for (int step = 0; step < POLISH_STEPS; step++) {
            polish(sides, squaredLengths, mix);
        }
        List<Vec3> inCamera = new ArrayList<>();
        for (double[] share : shares) {
            inCamera.add(combine(share, k -> combine(mix, n -> Vec3.at(kernel[n], k))));
        }
        double ahead = IntStream.range(0, points.size())
                .mapToDouble(i -> inCamera.get(i).dot(bearings.get(i)))
                .sum();
        if (!Double.isFinite(ahead) || ahead == 0) {
            return Optional.empty();
        }
        inCamera.replaceAll(point -> point.times(Math.signum(ahead)));
        return Optional.of(Similarity.fit(points, inCamera, false).rigid());
    }

    /** The control points' distances are linear in the products of the kernel vectors' weights. */
    private double[] firstMix(Vec3[][] sides, double[] squaredLengths, int dimension) {
        DMatrixRMaj system = new DMatrixRMaj(sides.length, dimension * (dimension + 1) / 2);
        int at = 0;
        for (Vec3[] side : sides) {
            for (int m = 0; m < dimension; m++) {
                for (int n = m; n < dimension; n++) {
                    system.data[at++] = (m == n ? 1 : 2) * side[m].dot(side[n]);
                }
            }
        }
        double[] products = leastSquares(system, squaredLengths);
        double[] mix = new double[controls.size()];
        for (int n = 0; n < dimension; n++) {
            mix[n] = products[n] / Math.sqrt(Math.abs(products[0]));
        }
        return mix;
    }

    private static void polish(Vec3[][] sides, double[] squaredLengths, double[] mix) {
        DMatrixRMaj system = new DMatrixRMaj(sides.length, mix.length);
        double[] misfit = new double[sides.length];
        for (int pair = 0; pair < sides.length; pair++) {
            Vec3[] parts = sides[pair];
            Vec3 side = combine(mix, n -> parts[n]);
            misfit[pair] = squaredLengths[pair] - side.dot(side);
            for (int n = 0; n < mix.length; n++) {
                system.set(pair, n, 2 * side.dot(parts[n]));
            }
        }
        double[] step = leastSquares(system, misfit);
        Arrays.setAll(mix, n -> mix[n] + step[n]);
    }

    private static Vec3 combine(double[] weights, IntFunction<Vec3> vectors) {
        Vec3 sum = Vec3.ZERO;
        for (int i = 0; i < weights.length; i++) {
            sum = sum.plus(vectors.apply(i).times(weights[i]));
        }
        return sum;
    }

    private static double[] leastSquares(DMatrixRMaj system, double[] target) {
        DMatrixRMaj solution = new DMatrixRMaj(system.numCols, 1);
        if (!CommonOps_DDRM.solve(system, new DMatrixRMaj(target), solution)) {
            solution.fill(Double.NaN);
        }
        return solution.data;
    }
}
