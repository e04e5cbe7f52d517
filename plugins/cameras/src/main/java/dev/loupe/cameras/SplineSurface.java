package dev.loupe.cameras;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A bicubic B-spline over the unit square, which its outermost pieces continue beyond. */
final class SplineSurface {
    private static final int ORDER = 4;

    private final double[] across;
    private final double[] down;
    private final double[] coefficients;

    /** The coefficients run down first, then across. */
    SplineSurface(List<Double> knotsAcross, List<Double> knotsDown, List<Double> coefficients) {
        across = knots(knotsAcross);
        down = knots(knotsDown);
        this.coefficients =
                coefficients.stream().mapToDouble(Double::doubleValue).toArray();
    }

    static void check(List<Double> knotsAcross, List<Double> knotsDown, List<Double> coefficients) {
        int needed = (knots(knotsAcross).length - ORDER) * (knots(knotsDown).length - ORDER);
        if (coefficients.size() != needed) {
            throw new IllegalArgumentException(
                    "a spline with these knots has " + needed + " coefficients, not " + coefficients.size());
        }
    }

    private static double[] knots(List<Double> given) {
        double[] knots = given.stream().mapToDouble(Double::doubleValue).toArray();
        int last = knots.length - ORDER;
        IntPredicate falls = i -> (i >= ORDER && i <= last) ? knots[i] <= knots[i - 1] : knots[i] < knots[i - 1];
        if (last < ORDER || IntStream.range(1, knots.length).anyMatch(falls)) {
            throw new IllegalArgumentException(
                    "a cubic spline needs eight or more knots in rising order, not " + given);
        }
        return knots;
    }

    double at(double u, double v) {
        double[] byColumn = new double[ORDER];
        double[] byRow = new double[ORDER];
        int column = weigh(across, u, byColumn);
        int row = weigh(down, v, byRow);
        double sum = 0;
        for (int i = 0; i < ORDER; i++) {
            for (int j = 0; j < ORDER; j++) {
                sum += byColumn[i] * byRow[j] * coefficients[(column + i) * (down.length - ORDER) + row + j];
            }
        }
        return sum;
    }

    /** The four basis functions that are not zero at {@code t}, by the Cox-de Boor recursion, and the first's index. */
    private static int weigh(double[] knots, double t, double[] weights) {
        int first = 0;
        while (first + 2 * ORDER < knots.length && t >= knots[first + ORDER]) {
            first++;
        }
        weights[ORDER - 1] = 1;
        for (int degree = 1; degree < ORDER; degree++) {
            for (int i = ORDER - degree; i < ORDER; i++) {
                double kept = (t - knots[first + i]) / (knots[first + i + degree] - knots[first + i]);
                weights[i - 1] += (1 - kept) * weights[i];
                weights[i] *= kept;
            }
        }
        return first;
    }
}
