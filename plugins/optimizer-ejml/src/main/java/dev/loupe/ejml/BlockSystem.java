package dev.loupe.ejml;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;

/** Symmetric normal equations in square blocks. The pattern is analysed once, and reused at every step. */
final class BlockSystem {
    /** With fewer steps to spend, conjugate gradients would seldom converge. */
    private static final int MIN_REUSE_STEPS = 25;

    /** The time of such a step, in solves with the factor. */
    private static final double SOLVES_PER_REUSE_STEP = 2.5;

    private final int side;
    private final int[] places;
    private final int[][] columnsOfRow;
    private final int[] firstOfRow;
    private final double[] blocks;
    private final double[] target;
    private final double[] ordered;
    private final BlockCholesky cholesky;

    /** How many steps with an earlier factor cost half as much as a new one. Each failure halves it. */
    private int reuseSteps;

    private boolean hasFactor;
    private boolean factorIsCurrent;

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
        reuseSteps = (int) (cholesky.costInSolves() / SOLVES_PER_REUSE_STEP / 2);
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
        factorIsCurrent = false;
        Optional<double[]> found = Optional.empty();
        // Where many cameras see the same things the factor is dense and dear, and it changes little in one step.
        if (hasFactor && reuseSteps >= MIN_REUSE_STEPS) {
            found = ConjugateGradients.solve(this::times, this::solveByFactor, target, reuseSteps);
            reuseSteps = found.isPresent() ? reuseSteps : reuseSteps / 2;
        }
        if (found.isEmpty() && factorise()) {
            found = Optional.of(solveByFactor(target));
        }
        found.ifPresent(x -> System.arraycopy(x, 0, solution, 0, x.length));
        return found.isPresent();
    }

    /** Makes the factor that of the last {@link #solve}; false if the matrix is not positive definite. */
    boolean factorise() {
        if (!factorIsCurrent) {
            Arrays.fill(cholesky.values(), 0);
            for (int node = 0; node < places.length; node++) {
                for (int n = 0; n < columnsOfRow[node].length; n++) {
                    copyBlock((firstOfRow[node] + n) * side * side, places[node], places[columnsOfRow[node][n]]);
                }
            }
            hasFactor = cholesky.factorise();
            factorIsCurrent = true;
        }
        return hasFactor;
    }

    private double[] solveByFactor(double[] right) {
        for (int node = 0; node < places.length; node++) {
            System.arraycopy(right, node * side, ordered, places[node] * side, side);
        }
        cholesky.solve(ordered);
        double[] solution = new double[right.length];
        unorder(solution);
        return solution;
    }

    private double[] times(double[] v) {
        double[] product = new double[v.length];
        for (int row = 0; row < places.length; row++) {
            for (int n = 0; n < columnsOfRow[row].length; n++) {
                addProducts((firstOfRow[row] + n) * side * side, row * side, columnsOfRow[row][n] * side, v, product);
            }
        }
        return product;
    }

    /** Those of a block and of its mirror image. Of a diagonal block, only the lower triangle counts. */
    private void addProducts(int block, int row, int column, double[] v, double[] product) {
        for (int i = 0; i < side; i++) {
            int at = block + side * i;
            double own = v[row + i];
            double sum = row == column ? blocks[at + i] * own : 0;
            for (int j = 0; j < (row == column ? i : side); j++) {
                sum += blocks[at + j] * v[column + j];
                product[column + j] += blocks[at + j] * own;
            }
            product[row + i] += sum;
        }
    }

    /** A Gaussian vector whose covariance is the inverse, after a {@link #factorise} that succeeded. */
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

    /** The {@code i}th number on the inverse's diagonal, after a {@link #factorise} that succeeded. */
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
