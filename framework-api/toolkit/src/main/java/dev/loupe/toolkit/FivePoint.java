package dev.loupe.toolkit;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.simple.SimpleMatrix;

/** Essential matrices from five pairs of bearings, as an action matrix's eigenvectors (Stewenius, Engels, Nister). */
final class FivePoint {
    private static final int BASIS = 10;

    private FivePoint() {}

    /** Up to ten matrices E with {@code second' E first = 0}. */
    static List<SimpleMatrix> essentials(List<Vec3> first, List<Vec3> second) {
        SimpleMatrix epipolar = new SimpleMatrix(first.size(), 9);
        for (int i = 0; i < first.size(); i++) {
            first.get(i).times(second.get(i).x()).store(epipolar.getDDRM().data, 3 * i);
            first.get(i).times(second.get(i).y()).store(epipolar.getDDRM().data, 3 * i + 1);
            first.get(i).times(second.get(i).z()).store(epipolar.getDDRM().data, 3 * i + 2);
        }
        // E is this null space times (x, y, z, 1).
        SimpleMatrix kernel = SimpleMatrix.wrap(SingularOps_DDRM.nullspaceQR(epipolar.getDDRM(), 4));
        SimpleMatrix constraints = new SimpleMatrix(constraints(kernel));
        DMatrixRMaj reduced = new DMatrixRMaj(BASIS, BASIS);
        DMatrixRMaj cubicTerms = constraints.cols(0, BASIS).getDDRM();
        DMatrixRMaj otherTerms = constraints.cols(BASIS, Cubic.TERMS).getDDRM();
        if (!CommonOps_DDRM.solve(cubicTerms, otherTerms, reduced) || MatrixFeatures_DDRM.hasUncountable(reduced)) {
            return List.of();
        }
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(BASIS, true, false);
        if (!eigen.decompose(multiplicationByX(reduced))) {
            return List.of();
        }
        List<SimpleMatrix> essentials = new ArrayList<>();
        for (int i = 0; i < BASIS; i++) {
            DMatrixRMaj monomials = eigen.getEigenVector(i);
            if (monomials != null && !MatrixFeatures_DDRM.hasUncountable(monomials)) {
                DMatrixRMaj essential = CommonOps_DDRM.mult(
                        kernel.getDDRM(), CommonOps_DDRM.extract(monomials, BASIS - 4, BASIS, 0, 1), null);
                essential.reshape(3, 3, true);
                essentials.add(SimpleMatrix.wrap(essential));
            }
        }
        return essentials;
    }

    /** The nine entries of {@code 2 E E' E - trace(E E') E}, and the determinant: all zero for an essential matrix. */
    private static double[][] constraints(SimpleMatrix kernel) {
        double[][] e = new double[9][Cubic.TERMS];
        for (int entry = 0; entry < 9; entry++) {
            System.arraycopy(kernel.getDDRM().data, 4 * entry, e[entry], Cubic.FIRST_LINEAR, 4);
        }
        double[][] gram = new double[9][Cubic.TERMS];
        for (int entry = 0; entry < 9; entry++) {
            for (int k = 0; k < 3; k++) {
                Cubic.addProduct(gram[entry], 1, e[entry / 3 * 3 + k], e[entry % 3 * 3 + k]);
            }
        }
        double[][] rows = new double[BASIS][Cubic.TERMS];
        for (int entry = 0; entry < 9; entry++) {
            for (int k = 0; k < 3; k++) {
                Cubic.addProduct(rows[entry], 2, gram[entry / 3 * 3 + k], e[3 * k + entry % 3]);
                Cubic.addProduct(rows[entry], -1, gram[4 * k], e[entry]);
            }
        }
        for (int k = 0; k < 3; k++) {
            double[] minor = new double[Cubic.TERMS];
            Cubic.addProduct(minor, 1, e[3 + (k + 1) % 3], e[6 + (k + 2) % 3]);
            Cubic.addProduct(minor, -1, e[3 + (k + 2) % 3], e[6 + (k + 1) % 3]);
            Cubic.addProduct(rows[9], 1, minor, e[k]);
        }
        return rows;
    }

    private static DMatrixRMaj multiplicationByX(DMatrixRMaj reduced) {
        DMatrixRMaj action = new DMatrixRMaj(BASIS, BASIS);
        for (int row = 0; row < BASIS; row++) {
            int product = Cubic.product(BASIS + row, Cubic.FIRST_LINEAR);
            for (int column = 0; column < BASIS; column++) {
                double itself = product == BASIS + column ? 1 : 0;
                action.set(row, column, product < BASIS ? -reduced.get(product, column) : itself);
            }
        }
        return action;
    }

    /** The four second-from-first poses of an essential matrix; one of them has the points in front. */
    static List<Pose> factorise(SimpleMatrix essential) {
        // With E = [t]x R and t of length 1, the cofactors of E are t t' R, and R is those less [t]x E (Horn, 1990).
        double[] e = essential.getDDRM().data;
        double unit = Math.sqrt(2) / essential.normF();
        Vec3[] columns = new Vec3[3];
        Vec3[] cofactors = new Vec3[3];
        Arrays.setAll(columns, j -> new Vec3(e[j], e[3 + j], e[6 + j]).times(unit));
        Arrays.setAll(cofactors, j -> columns[(j + 1) % 3].cross(columns[(j + 2) % 3]));
        Vec3 baseline = Collections.max(List.of(cofactors), Comparator.comparingDouble(Vec3::norm))
                .unit();
        List<Pose> poses = new ArrayList<>();
        for (Vec3 t : List.of(baseline, baseline.times(-1))) {
            Rotation rotation = Rotation.ofColumns(
                    cofactors[0].minus(t.cross(columns[0])),
                    cofactors[1].minus(t.cross(columns[1])),
                    cofactors[2].minus(t.cross(columns[2])));
            poses.add(new Pose(rotation, baseline));
            poses.add(new Pose(rotation, baseline.times(-1)));
        }
        return baseline.isFinite() ? poses : List.of();
    }
}
