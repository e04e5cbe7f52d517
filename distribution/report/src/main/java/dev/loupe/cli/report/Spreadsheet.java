package dev.loupe.cli.report;

import com.google.common.base.Strings;
import dev.loupe.api.output.Decimals;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Tables as CSV that is safe to open in a spreadsheet. */
public final class Spreadsheet {
    /** What a spreadsheet would take for a formula. */
    private static final Pattern FORMULA =
            Pattern.compile("(?s)[\\s\\h]*[=+\\-@\uFF1D\uFF0B\uFF0D\uFF20].*|[\\t\\r\\n].*");

    private Spreadsheet() {}

    /** The first row's keys are the heading. */
    public static void write(List<Map<String, String>> rows, Writer text) throws IOException {
        CSVPrinter table = new CSVPrinter(
                text, CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get());
        table.printRecord(rows.get(0).keySet());
        for (Map<String, String> row : rows) {
            table.printRecord(row.values().stream().map(Spreadsheet::inert));
        }
        table.flush();
    }

    /** Where a semicolon parts the cells, a formula could also start after one. */
    private static String inert(String cell) {
        if (cell.matches("-\\d+\\.\\d+")) {
            return cell;
        }
        return (FORMULA.matcher(cell).matches() ? "'" : "")
                + cell.replaceAll("([;\\t\\r\\n][\\s\"]*)([=+\\-@])", "$1'$2");
    }

    /** Empty for what is not finite. */
    public static String cell(double value, int decimals) {
        return Double.isFinite(value) ? Decimals.fixed(value, decimals) : "";
    }

    /** Some columns in line, under their names, for a terminal. Those that are empty throughout are left out. */
    public static String aligned(List<Map<String, String>> rows, List<String> columns) {
        List<StringBuilder> lines =
                Stream.generate(StringBuilder::new).limit(rows.size() + 1L).toList();
        for (String column : columns) {
            List<String> cells = Stream.concat(
                            Stream.of(column), rows.stream().map(row -> row.getOrDefault(column, "")))
                    .toList();
            int width = cells.stream().mapToInt(String::length).max().orElseThrow();
            boolean used = cells.stream().skip(1).anyMatch(cell -> !cell.isEmpty());
            for (int n = 0; used && n < cells.size(); n++) {
                lines.get(n).append(Strings.padEnd(cells.get(n), width + 2, ' '));
            }
        }
        return lines.stream()
                .map(line -> line.toString().stripTrailing())
                .collect(Collectors.joining(System.lineSeparator()));
    }
}
