package dev.loupe.ejml;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;

/** Symmetric normal equations in square blocks. The pattern is analysed once, and reused at every step. */
final class BlockSystem {
    private final int side;
    private final int[] places;
    private final int[][] columnsOfRow;
    private final int[] firstOfRow;
    private final double[] blocks;
    private final double[] target;
    private final int[] sources;
    private final DMatrixSparseCSC upper;
    private final LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> cholesky =
            LinearSolverFactory_DSCC.cholesky(FillReducing.NONE);

    /** Which unknowns are coupled. */
    static final class Pattern {
        private final BitSet[] neighbours;

        Pattern(int count) {
            neighbours = new BitSet[count];
            for (int i = 0; i < count; i++) {
                neighbours[i] = new BitSet();
                neighbours[i].set(i);
            }
        }

        void couple(int a, int b) {
            neighbours[a].set(b);
            neighbours[b].set(a);
        }
    }

    BlockSystem(Pattern pattern, int side) {
        this.side = side;
        int count = pattern.neighbours.length;
        places = MinimumDegree.places(pattern.neighbours);
        columnsOfRow = new int[count][];
        firstOfRow = new int[count + 1];
        for (int row = 0; row < count; row++) {
            columnsOfRow[row] = pattern.neighbours[row].get(0, row + 1).stream().toArray();
            firstOfRow[row + 1] = firstOfRow[row] + columnsOfRow[row].length;
        }
        blocks = new double[firstOfRow[count] * side * side];
        target = new double[count * side];
        sources = new int[blocks.length];
        upper = new DMatrixSparseCSC(target.length, target.length, blocks.length);
        layOut(pattern.neighbours);
    }

    /** Notes, for each entry of the reordered upper triangle, where in the blocks its value is. */
    private void layOut(BitSet[] neighbours) {
        int[] nodeAt = new int[places.length];
        IntStream.range(0, places.length).forEach(node -> nodeAt[places[node]] = node);
        int used = 0;
        for (int place = 0; place < places.length; place++) {
            int node = nodeAt[place];
            int[] above = neighbours[node].stream()
                    .map(other -> places[other])
                    .filter(other -> other <= places[node])
                    .sorted()
                    .toArray();
            for (int j = 0; j < side; j++) {
                for (int otherPlace : above) {
                    int other = nodeAt[otherPlace];
                    int block = offset(Math.max(node, other), Math.min(node, other));
                    for (int i = 0; i < (other == node ? j + 1 : side); i++) {
                        upper.nz_rows[used] = otherPlace * side + i;
                        sources[used++] = block + (other > node ? i * side + j : j * side + i);
                    }
                }
                upper.col_idx[place * side + j + 1] = used;
            }
        }
        upper.nz_length = used;
        upper.indicesSorted = true;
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

    void clear() {
        Arrays.fill(blocks, 0);
        Arrays.fill(target, 0);
    }

    /** Raises the diagonal by the share {@code damping} of {@code diagonal}; an unknown that nothing measures stays put. */
    void damp(double damping, double[] diagonal) {
        for (int i = 0; i < target.length; i++) {
            blocks[offset(i / side, i / side) + i % side * (side + 1)] += diagonal[i] > 0 ? damping * diagonal[i] : 1;
        }
    }

    /** The solution, or empty if the matrix is not positive definite. */
    Optional<double[]> solve() {
        if (target.length == 0) {
            return Optional.of(new double[0]);
        }
        for (int i = 0; i < upper.nz_length; i++) {
            upper.nz_values[i] = blocks[sources[i]];
        }
        if (!cholesky.setA(upper)) {
            return Optional.empty();
        }
        cholesky.setStructureLocked(true);
        DMatrixRMaj ordered = new DMatrixRMaj(target.length, 1);
        for (int node = 0; node < places.length; node++) {
            System.arraycopy(target, node * side, ordered.data, places[node] * side, side);
        }
        DMatrixRMaj solved = new DMatrixRMaj(target.length, 1);
        cholesky.solve(ordered, solved);
        double[] solution = new double[target.length];
        Arrays.setAll(solution, i -> solved.data[places[i / side] * side + i % side]);
        return Optional.of(solution);
    }
}
