package dev.loupe.ejml;

import java.util.Arrays;

/**
 * A sparse Cholesky factor in row-major blocks of six or seven, in a pattern that is fixed once. Whole blocks keep
 * the inner loop in registers, where EJML's solver follows an index for every number.
 */
final class BlockCholesky {
    private final int side;
    private final int area;
    private final int[][] below;
    private final int[] startOfColumn;
    private final double[] values;

    BlockCholesky(int[][] below, int side) {
        this.side = side;
        this.below = below;
        area = side * side;
        startOfColumn = new int[below.length + 1];
        for (int column = 0; column < below.length; column++) {
            startOfColumn[column + 1] = Math.addExact(startOfColumn[column], area * (1 + below[column].length));
        }
        values = new double[startOfColumn[below.length]];
    }

    /** The matrix before {@link #factorise}; of a diagonal block, only the lower triangle counts. */
    double[] values() {
        return values;
    }

    /** Where a block on or below the diagonal starts in {@link #values}. */
    int offset(int row, int column) {
        return startOfColumn[column] + (row == column ? 0 : area * (1 + Arrays.binarySearch(below[column], row)));
    }

    /** The products of {@link #factorise} over those of {@link #solve}. */
    double costInSolves() {
        double pairs = Arrays.stream(below)
                .mapToDouble(rows -> rows.length * (rows.length + 1.0) / 2)
                .sum();
        return pairs * area * side / Math.max(1, 2.0 * values.length);
    }

    /** False if the matrix is not positive definite. */
    boolean factorise() {
        for (int column = 0; column < below.length; column++) {
            int diagonal = startOfColumn[column];
            if (!factoriseDiagonal(diagonal)) {
                return false;
            }
            for (int row = diagonal + area; row < startOfColumn[column + 1]; row += side) {
                forward(diagonal, values, row, side);
            }
            updateLaterColumns(column);
        }
        return true;
    }

    /** The diagonal is kept inverted. */
    private boolean factoriseDiagonal(int block) {
        for (int i = 0; i < side; i++) {
            int row = block + side * i;
            forward(block, values, row, i);
            double pivot = values[row + i];
            for (int k = 0; k < i; k++) {
                pivot -= values[row + k] * values[row + k];
            }
            if (!(pivot > 0)) {
                return false;
            }
            values[row + i] = 1 / Math.sqrt(pivot);
        }
        return true;
    }

    /** Solves the first {@code count} rows of a diagonal block's {@code L x = v}, in place. */
    private void forward(int block, double[] v, int at, int count) {
        for (int i = 0; i < count; i++) {
            double sum = v[at + i];
            for (int k = 0; k < i; k++) {
                sum -= values[block + side * i + k] * v[at + k];
            }
            v[at + i] = sum * values[block + side * i + i];
        }
    }

    private void updateLaterColumns(int column) {
        int[] rows = below[column];
        int first = startOfColumn[column] + area;
        for (int j = 0; j < rows.length; j++) {
            int[] theirs = below[rows[j]];
            int target = startOfColumn[rows[j]];
            subtractProduct(target, first + area * j, first + area * j);
            int n = 0;
            for (int i = j + 1; i < rows.length; i++) {
                while (theirs[n] != rows[i]) {
                    n++;
                }
                subtractProduct(target + area * (1 + n), first + area * i, first + area * j);
            }
        }
    }

    /** {@code target -= a b'}. */
    private void subtractProduct(int target, int a, int b) {
        if (side == 6) {
            subtractSixes(values, target, a, b);
        } else {
            subtractSevens(values, target, a, b);
        }
    }

    /** Two rows at a time, so that each number of {@code b} is loaded half as often. */
    private static void subtractSixes(double[] v, int target, int a, int b) {
        for (int i = 0; i < 36; i += 12) {
            double p0 = v[a + i];
            double p1 = v[a + i + 1];
            double p2 = v[a + i + 2];
            double p3 = v[a + i + 3];
            double p4 = v[a + i + 4];
            double p5 = v[a + i + 5];
            double q0 = v[a + i + 6];
            double q1 = v[a + i + 7];
            double q2 = v[a + i + 8];
            double q3 = v[a + i + 9];
            double q4 = v[a + i + 10];
            double q5 = v[a + i + 11];
            for (int j = 0; j < 6; j++) {
                int r = b + 6 * j;
                double upper =
                        p0 * v[r] + p1 * v[r + 1] + p2 * v[r + 2] + (p3 * v[r + 3] + p4 * v[r + 4] + p5 * v[r + 5]);
                double lower =
                        q0 * v[r] + q1 * v[r + 1] + q2 * v[r + 2] + (q3 * v[r + 3] + q4 * v[r + 4] + q5 * v[r + 5]);
                v[target + i + j] -= upper;
                v[target + i + 6 + j] -= lower;
            }
        }
    }

    private static void subtractSevens(double[] v, int target, int a, int b) {
        for (int i = 0; i < 49; i += 7) {
            int p = a + i;
            for (int j = 0; j < 7; j++) {
                int r = b + 7 * j;
                v[target + i + j] -= v[p] * v[r]
                        + v[p + 1] * v[r + 1]
                        + v[p + 2] * v[r + 2]
                        + v[p + 3] * v[r + 3]
                        + (v[p + 4] * v[r + 4] + v[p + 5] * v[r + 5] + v[p + 6] * v[r + 6]);
            }
        }
    }

    /** Turns a right-hand side into the solution. */
    void solve(double[] x) {
        for (int column = 0; column < below.length; column++) {
            forward(startOfColumn[column], x, side * column, side);
            int at = startOfColumn[column] + area;
            for (int row : below[column]) {
                for (int i = side * row; i < side * (row + 1); i++) {
                    for (int k = side * column; k < side * (column + 1); k++) {
                        x[i] -= values[at++] * x[k];
                    }
                }
            }
        }
        solveTransposed(x);
    }

    /** Solves {@code L' x = v} in place: the second half of {@link #solve}. */
    void solveTransposed(double[] x) {
        for (int column = below.length - 1; column >= 0; column--) {
            substituteBack(column, x);
        }
    }

    private void substituteBack(int column, double[] x) {
        int own = side * column;
        int at = startOfColumn[column] + area;
        for (int row : below[column]) {
            for (int i = side * row; i < side * (row + 1); i++) {
                for (int k = own; k < own + side; k++) {
                    x[k] -= values[at++] * x[i];
                }
            }
        }
        for (int i = side - 1; i >= 0; i--) {
            int row = startOfColumn[column] + side * i;
            x[own + i] *= values[row + i];
            for (int k = 0; k < i; k++) {
                x[own + k] -= values[row + k] * x[own + i];
            }
        }
    }
}
