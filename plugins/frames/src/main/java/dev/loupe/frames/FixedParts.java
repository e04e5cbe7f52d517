package dev.loupe.frames;

import dev.loupe.api.math.Quantiles;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds the cells of an image that show something fixed to the camera. Far scenery and the lines of a straight road
 * also keep their place for a while, so each kind of part needs more than being steady.
 */
final class FixedParts {
    /** Scenery keeps its place for fewer views than this. */
    private static final int MAX_SCENERY_VIEWS = 120;

    /** Video's black is 16. */
    private static final int MAX_BLACK_LEVEL = 28;

    /** The gradient energy of burnt-in text. */
    private static final double MIN_TEXT_ENERGY = 1200;

    /** Shares of the image: how far up a bonnet reaches, how wide it is, and the margin where text is burnt in. */
    private static final double MAX_BONNET_HEIGHT = 0.45;

    private static final double MIN_BONNET_WIDTH = 0.6;
    private static final double TEXT_MARGIN = 0.2;

    private final int views;
    private final int columns;
    private final int rows;
    private final List<EdgeHistory.Cell> seen;

    FixedParts(EdgeHistory history) {
        views = history.views();
        columns = history.columns();
        rows = history.rows();
        seen = IntStream.range(0, columns * rows).mapToObj(history::cell).toList();
    }

    /** The cells, row by row, with a margin of one. What was found {@code before} stays while it moves little. */
    BitSet find(BitSet before) {
        BitSet fixed = new BitSet();
        BitSet black = where(cell -> seen.get(cell).brightest() <= MAX_BLACK_LEVEL);
        regions(black, 1).stream().filter(this::isSurround).forEach(fixed::or);
        BitSet things = bonnet();
        regions(where(cell -> seen.get(cell).kind() == EdgeHistory.Kind.PINNED), 2).stream()
                .filter(this::isAttached)
                .forEach(things::or);
        // Otherwise it is the camera that stands, and something large that moves.
        if (things.cardinality() < seen.size() / 2) {
            fixed.or(things);
        }
        BitSet found = grown(fixed, 1);
        // An edge that is barely steady would otherwise come and go.
        regions(before, 1).stream()
                .filter(part -> part.stream().filter(found::get).count() < part.cardinality() / 2 && movesLittle(part))
                .forEach(found::or);
        return found;
    }

    private BitSet where(IntPredicate test) {
        BitSet cells = new BitSet();
        IntStream.range(0, seen.size()).filter(test).forEach(cells::set);
        return cells;
    }

    private IntStream around(int cell, int reach) {
        return IntStream.rangeClosed(Math.max(0, cell / columns - reach), Math.min(rows - 1, cell / columns + reach))
                .flatMap(row -> IntStream.rangeClosed(
                                Math.max(0, cell % columns - reach), Math.min(columns - 1, cell % columns + reach))
                        .map(column -> row * columns + column));
    }

    private BitSet grown(BitSet cells, int reach) {
        BitSet grown = new BitSet();
        cells.stream().flatMap(cell -> around(cell, reach)).forEach(grown::set);
        return grown;
    }

    /** The groups of cells that lie within {@code reach} of each other. */
    private List<BitSet> regions(BitSet cells, int reach) {
        List<BitSet> regions = new ArrayList<>();
        BitSet left = (BitSet) cells.clone();
        while (!left.isEmpty()) {
            BitSet region = new BitSet();
            Deque<Integer> open = new ArrayDeque<>(List.of(left.nextSetBit(0)));
            while (!open.isEmpty()) {
                around(open.remove(), reach).filter(left::get).forEach(cell -> {
                    left.clear(cell);
                    region.set(cell);
                    open.add(cell);
                });
            }
            regions.add(region);
        }
        return regions;
    }

    /** A busy scene beside black may have more energy than the edge, which a {@code bar} along a whole side allows. */
    private boolean hasSteadyEdge(int cell, boolean bar) {
        EdgeHistory.Cell own = seen.get(cell);
        return own.kind() != EdgeHistory.Kind.FLAT && own.steadyEnergy() > (bar ? 0.4 : 2) * own.movingEnergy();
    }

    /** The share of the image between a cell and the nearest edge. */
    private double inset(int cell) {
        int row = cell / columns;
        int column = cell % columns;
        return Math.min(
                (double) Math.min(row, rows - 1 - row) / rows,
                (double) Math.min(column, columns - 1 - column) / columns);
    }

    /** Black bars and a fisheye's surround have a border that stays, and a night sky has none. */
    private boolean isSurround(BitSet black) {
        BitSet border = grown(black, 1);
        border.andNot(black);
        boolean crosses = (black.get(0) || black.get(seen.size() - 1))
                && (black.get(columns - 1) || black.get((rows - 1) * columns));
        IntPredicate steady = cell -> around(cell, 1).anyMatch(near -> hasSteadyEdge(near, crosses));
        return black.cardinality() > seen.size() / 200
                && black.stream().anyMatch(cell -> inset(cell) == 0)
                && border.stream().filter(steady).count() > 0.8 * border.cardinality();
    }

    private boolean isAttached(BitSet pinned) {
        int size = pinned.cardinality();
        long inMargin =
                pinned.stream().filter(cell -> inset(cell) < TEXT_MARGIN).count();
        Predicate<EdgeHistory.Cell> crisp =
                own -> own.steadyEnergy() > Math.max(MIN_TEXT_ENERGY, 6 * own.movingEnergy());
        boolean text = size >= 3
                && inMargin == size
                && pinned.stream().mapToObj(seen::get).filter(crisp).count() > size / 2;
        boolean below = size > seen.size() / 200 && pinned.length() > (rows - 2) * columns;
        return text || below || (views >= MAX_SCENERY_VIEWS && size >= 4 && inMargin > 0);
    }

    /** A level edge across most of the image, and all below it, where reflections at most may move. */
    private BitSet bonnet() {
        int highest = ((int) ((1 - MAX_BONNET_HEIGHT) * rows)) * columns;
        BitSet bonnet = new BitSet();
        Set<EdgeHistory.Kind> edges = EnumSet.of(EdgeHistory.Kind.LEDGE, EdgeHistory.Kind.PINNED);
        for (BitSet edge : regions(
                where(cell -> cell >= highest && edges.contains(seen.get(cell).kind())), 2)) {
            int[] tops = new int[columns];
            Arrays.fill(tops, rows);
            edge.stream().forEach(cell -> tops[cell % columns] = Math.min(tops[cell % columns], cell / columns));
            if (Arrays.stream(tops).filter(top -> top < rows).count() > MIN_BONNET_WIDTH * columns) {
                bridge(tops);
                int[] level = withoutPeaks(tops);
                BitSet under = where(cell -> cell / columns >= level[cell % columns]);
                if (movesLittle(under)) {
                    bonnet.or(under);
                }
            }
        }
        return bonnet;
    }

    /** The far end of a straight road is steady too, and may touch the edge; a bonnet has no such peak. */
    private int[] withoutPeaks(int[] tops) {
        int[] level = new int[columns];
        for (int x = 0; x < columns; x++) {
            IntStream near = Arrays.stream(tops, Math.max(0, x - columns / 5), Math.min(columns, x + columns / 5));
            double median = Quantiles.median(
                    near.filter(top -> top < rows).asDoubleStream().toArray());
            level[x] = Math.max(tops[x], (int) median - 1);
        }
        return level;
    }

    /** Where the edge is faint for a stretch, it goes on at the lower of its two ends. */
    private void bridge(int[] tops) {
        int before = -1;
        for (int column = 0; column < columns; column++) {
            if (tops[column] < rows) {
                if (before >= 0) {
                    Arrays.fill(tops, before + 1, column, Math.max(tops[before], tops[column]));
                }
                before = column;
            }
        }
    }

    private boolean movesLittle(BitSet cells) {
        return motion(cells) < 0.5 * motion(where(cell -> !cells.get(cell)));
    }

    private double motion(BitSet cells) {
        DoubleStream energies =
                cells.stream().mapToDouble(cell -> seen.get(cell).movingEnergy());
        return Quantiles.of(energies.toArray(), 0.7);
    }
}
