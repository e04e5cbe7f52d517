package dev.loupe.cli.report;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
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
        return (FORMULA.matcher(cell).matches() ? "'" : "")
                + cell.replaceAll("([;\\t\\r\\n][\\s\"]*)([=+\\-@])", "$1'$2");
    }
}
