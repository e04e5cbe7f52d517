package dev.loupe.ejml;

import java.util.Arrays;
import java.util.Random;

/** Symmetric normal equations in square blocks. The pattern is analysed once, and reused at every step. */
final class BlockSystem {
    private final int side;
    private final int[] places;
    private final int[][] columnsOfRow;
    private final int[] firstOfRow;
    private final double[] blocks;
    private final double[] target;
    private final double[] ordered;
    private final BlockCholesky cholesky;

    BlockSystem(Unknowns unknowns, int side) {
        this.side = side;
        int count = unknowns.neighbours().size();
        MinimumDegree order = MinimumDegree.of(unknowns.neighbours());
        places = order.places();
        cholesky = new BlockCholesky(order.below(), side);
        columnsOfRow = new int[count][];
        firstOfRow = new int[count + 1];
        for (int row = 0; row < count; row++) {
            columnsOfRow[row] =
                    unknowns.neighbours().get(row).get(0, row + 1).stream().toArray();
            firstOfRow[row + 1] = firstOfRow[row] + columnsOfRow[row].length;
        }
        blocks = new double[firstOfRow[count] * side * side];
        target = new double[count * side];
        ordered = new double[target.length];
    }

    /** The row-major blocks on and below the diagonal. */
    double[] blocks() {
        return blocks;
    }

    /** The right-hand side. */
    double[] target() {
        return target;
    }

    /** Where a block starts in {@link #blocks}; {@code column} is at most {@code row}. */
    int offset(int row, int column) {
        int[] columns = columnsOfRow[row];
        // Neighbouring cameras make a band, in which the place is known without a search.
        int guess = columns.length - 1 - (row - column);
        int index = guess >= 0 && columns[guess] == column ? guess : Arrays.binarySearch(columns, column);
        return (firstOfRow[row] + index) * side * side;
    }

    /** Where the {@code i}th number of the diagonal is in {@link #blocks}. */
    int diagonalAt(int i) {
        return at(i, i);
    }

    /** The same for any number on or below it. */
    int at(int row, int column) {
        return offset(row / side, column / side) + row % side * side + column % side;
    }

    void clear() {
        Arrays.fill(blocks, 0);
        Arrays.fill(target, 0);
    }

    /** Adds a share of {@code diagonal} to the diagonal. An unknown that nothing measures stays put. */
    void damp(double damping, double[] diagonal) {
        for (int i = 0; i < target.length; i++) {
            blocks[diagonalAt(i)] += diagonal[i] > 0 ? damping * diagonal[i] : 1;
        }
    }

    /** Writes the solution at the start of an array; false if the matrix is not positive definite. */
    boolean solve(double[] solution) {
        Arrays.fill(cholesky.values(), 0);
        for (int node = 0; node < places.length; node++) {
            for (int n = 0; n < columnsOfRow[node].length; n++) {
                copyBlock((firstOfRow[node] + n) * side * side, places[node], places[columnsOfRow[node][n]]);
            }
            System.arraycopy(target, node * side, ordered, places[node] * side, side);
        }
        if (!cholesky.factorise()) {
            return false;
        }
        cholesky.solve(ordered);
        unorder(solution);
        return true;
    }

    /** A Gaussian vector whose covariance is the inverse, after a {@link #solve} that succeeded. */
    double[] draw(Random random) {
        Arrays.setAll(ordered, i -> random.nextGaussian());
        cholesky.solveTransposed(ordered);
        double[] draw = new double[ordered.length];
        unorder(draw);
        return draw;
    }

    private void unorder(double[] into) {
        for (int node = 0; node < places.length; node++) {
            System.arraycopy(ordered, places[node] * side, into, node * side, side);
        }
    }

    /** The {@code i}th number on the inverse's diagonal, after a {@link #solve} that succeeded. */
    double inverseAt(int i) {
        int place = places[i / side] * side + i % side;
        Arrays.fill(ordered, 0);
        ordered[place] = 1;
        cholesky.solve(ordered);
        return ordered[place];
    }

    /** A block that the ordering puts above the diagonal is transposed. */
    private void copyBlock(int from, int row, int column) {
        double[] values = cholesky.values();
        int to = cholesky.offset(Math.max(row, column), Math.min(row, column));
        if (row >= column) {
            System.arraycopy(blocks, from, values, to, side * side);
            return;
        }
        for (int i = 0; i < side; i++) {
            for (int j = 0; j < side; j++) {
                values[to + side * j + i] = blocks[from + side * i + j];
            }
        }
    }
}
