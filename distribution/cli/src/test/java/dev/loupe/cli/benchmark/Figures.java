package dev.loupe.cli.benchmark;

import com.google.common.primitives.Doubles;
import dev.loupe.cli.Manual;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** A table as it is stored and shown. A row's first cell names it. */
record Figures(List<String> columns, List<List<String>> rows) {
    private static final double MIN_REPORTED_CHANGE_RATIO = 0.02;

    /** The cell's text, or nothing if there is no such row or column. */
    String cell(String row, String column) {
        for (List<String> cells : rows) {
            if (cells.get(0).equals(row) && columns.contains(column)) {
                return cells.get(columns.indexOf(column));
            }
        }
        return "";
    }

    String markdown() {
        StringBuilder text = new StringBuilder(Manual.row(columns.stream()));
        text.append(Manual.row(Collections.nCopies(columns.size(), "---").stream()));
        rows.forEach(row -> text.append(Manual.row(row.stream())));
        return text.toString();
    }

    /** A line for each number that differs from its place in an earlier table. */
    List<String> changesSince(Figures earlier) {
        List<String> changes = new ArrayList<>();
        for (List<String> row : rows) {
            for (int i = 1; i < columns.size(); i++) {
                String was = earlier.cell(row.get(0), columns.get(i));
                Double before = Doubles.tryParse(was);
                Double now = Doubles.tryParse(row.get(i));
                if (before != null
                        && now != null
                        && Math.abs(now - before) > MIN_REPORTED_CHANGE_RATIO * Math.abs(before)) {
                    String change =
                            before == 0 ? "" : String.format(Locale.ROOT, " (%+.0f %%)", 100 * (now / before - 1));
                    changes.add(row.get(0) + ": " + columns.get(i) + " " + was + " -> " + row.get(i) + change);
                }
            }
        }
        return changes;
    }
}
