package dev.loupe.cli.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The figures of one benchmark, and the bounds that they have passed. A row's first cell names it. */
final class Table {
    /** A cell that fails the benchmark if it lies outside its range, or is not a number. */
    record Bounded(Number value, double min, double max) {}

    private final List<String> columns;
    private final List<List<String>> rows = new ArrayList<>();
    private final List<String> failures = new ArrayList<>();

    Table(String... columns) {
        this.columns = List.of(columns);
    }

    static Bounded atMost(Number value, double max) {
        return new Bounded(value, Double.NEGATIVE_INFINITY, max);
    }

    static Bounded atLeast(Number value, double min) {
        return new Bounded(value, min, Double.POSITIVE_INFINITY);
    }

    static Bounded nearZero(Number value, double tolerance) {
        return new Bounded(value, -tolerance, tolerance);
    }

    Table row(Object... cells) {
        if (cells.length != columns.size()) {
            throw new IllegalArgumentException(List.of(cells) + " does not fit " + columns);
        }
        List<String> texts = new ArrayList<>();
        for (int i = 0; i < cells.length; i++) {
            texts.add(text(cells[i]));
            if (cells[i] instanceof Bounded cell) {
                double value = cell.value().doubleValue();
                double bound = value < cell.min() || Double.isInfinite(cell.max()) ? cell.min() : cell.max();
                require(
                        value >= cell.min() && value <= cell.max(),
                        texts.get(0) + ": " + columns.get(i) + " is " + texts.get(i) + ", and its bound is " + bound);
            }
        }
        rows.add(texts);
        return this;
    }

    /** For what no cell shows. */
    void require(boolean holds, String failure) {
        if (!holds) {
            failures.add(failure);
        }
    }

    List<String> failures() {
        return List.copyOf(failures);
    }

    /** Columns that no row fills are left out. */
    Figures figures() {
        List<String> filled = new ArrayList<>(columns);
        List<List<String>> cells = new ArrayList<>();
        rows.forEach(row -> cells.add(new ArrayList<>(row)));
        for (int i = columns.size() - 1; i > 0; i--) {
            int column = i;
            if (rows.stream().allMatch(row -> row.get(column).isEmpty())) {
                filled.remove(column);
                cells.forEach(row -> row.remove(column));
            }
        }
        return new Figures(filled, cells);
    }

    /** A fraction gets three significant digits, down to a hundredth. */
    private static String text(Object cell) {
        if (cell instanceof Bounded bounded) {
            return text(bounded.value());
        }
        if (cell instanceof Double number) {
            int decimals = 0;
            for (double limit = 100; decimals < 4 && Math.abs(number) < limit; limit /= 10) {
                decimals++;
            }
            return String.format(Locale.ROOT, "%." + decimals + "f", number);
        }
        return cell.toString();
    }
}
