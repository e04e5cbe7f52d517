package dev.loupe.toolkit;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** A camera's poses from three points, by Grunert's quartic in the ratio of two ranges. */
final class P3p {
    private P3p() {}

    static List<Pose> solve(List<Vec3> bearings, List<Vec3> points) {

        double a = squaredDistance(points, 1, 2);
        double b = squaredDistance(points, 0, 2);
        double c = squaredDistance(points, 0, 1);
        double cosA = bearings.get(1).dot(bearings.get(2));
        double cosB = bearings.get(0).dot(bearings.get(2));
        double cosC = bearings.get(0).dot(bearings.get(1));
        // With ranges s, u s and v s, the three cosine laws give s^2 = b / q(v), and u = top(v) / bottom(v).
        double k = (a - c) / b;
        double[] q = {1, -2 * cosB, 1};
        double[] top = {-1 - k, 2 * k * cosB, 1 - k};
        double[] bottom = {-2 * cosC, 2 * cosA};
        double[] quartic = new double[5];
        addProduct(quartic, 1, bottom, bottom);
        double[] bottomSquared = Arrays.copyOf(quartic, 3);
        addProduct(quartic, 1, top, top);
        addProduct(quartic, -2 * cosC, top, bottom);
        addProduct(quartic, -c / b, q, bottomSquared);
        List<Pose> poses = new ArrayList<>();
        for (double v : realRoots(quartic)) {
            double u = evaluate(top, v) / evaluate(bottom, v);
            double range = Math.sqrt(b / evaluate(q, v));
            if (u > 0 && v > 0 && Double.isFinite(u * range)) {
                List<Vec3> inCamera = List.of(
                        bearings.get(0).times(range),
                        bearings.get(1).times(u * range),
                        bearings.get(2).times(v * range));
                poses.add(Similarity.fit(points, inCamera, false).rigid());
            }
        }
        return poses;
    }

    private static double squaredDistance(List<Vec3> points, int i, int j) {
        Vec3 side = points.get(i).minus(points.get(j));
        return side.dot(side);
    }

    private static void addProduct(double[] sum, double factor, double[] first, double[] second) {
        for (int i = 0; i < first.length; i++) {
            for (int j = 0; j < second.length; j++) {
                sum[i + j] += factor * first[i] * second[j];
            }
        }
    }

    private static double evaluate(double[] polynomial, double x) {
        double value = 0;
        for (int i = polynomial.length - 1; i >= 0; i--) {
            value = value * x + polynomial[i];
        }
        return value;
    }

    private static double[] realRoots(double[] quartic) {
        DMatrixRMaj companion = new DMatrixRMaj(4, 4);
        for (int i = 0; i < 4; i++) {
            companion.set(i, 3, -quartic[i] / quartic[4]);
            if (i > 0) {
                companion.set(i, i - 1, 1);
            }
        }
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(4, false, false);
        if (!Double.isFinite(CommonOps_DDRM.elementSum(companion)) || !eigen.decompose(companion)) {
            return new double[0];
        }
        return IntStream.range(0, 4)
                .mapToObj(eigen::getEigenvalue)
                .filter(Complex_F64::isReal)
                .mapToDouble(Complex_F64::getReal)
                .toArray();
    }
}
