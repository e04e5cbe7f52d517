package dev.loupe.telemetry;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.input.Timestamps;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** A CSV file whose columns are found by their names. Lines above the row of names are passed over. */
final class CsvTable {
    private static final String TIME = "t|time|time[ _]?stamp|date[ _/]?time|utc|utc[ _]time|gps[ _]time|seconds";

    /** What may follow a name: a unit in brackets, or a known one after an underscore or a blank. */
    private static final String UNIT =
            "(?:\\h*[\\[(](.*)[\\])]|[ _](s|sec|ms|us|ns|utc|deg|m|ft|mps|m/s|kmh|kph|km/h|mph|kn|knots|g|dps))?";

    /** Nearly every cell is such a number, and needs none of the other checks. */
    private static final Pattern PLAIN = Pattern.compile("-?\\d{1,20}+(\\.\\d++)?");

    private static final Pattern MISSING = Pattern.compile("(?i)|nan|n/?a|null");
    private static final int MAX_TITLE_LINES = 60;

    /** Times with no stated unit that lie this far apart are not taken for seconds. */
    private static final double MAX_STEP_SECONDS = 60;

    private static final CSVFormat LENIENT = CSVFormat.DEFAULT
            .builder()
            .setIgnoreSurroundingSpaces(true)
            .setLenientEof(true)
            .setTrailingData(true)
            .get();

    private record Row(int line, List<String> cells) {}

    private final String name;
    private final List<String> headings;
    private final List<Row> rows = new ArrayList<>();

    private boolean cutShort;

    private CsvTable(String name, List<String> headings) {
        this.name = name;
        this.headings = headings;
    }

    /** Empty unless some early line names a time and another column. */
    static Optional<CsvTable> of(TextFile file) {
        List<String> lines = file.text().lines().toList();
        for (int i = 0; i < Math.min(lines.size(), MAX_TITLE_LINES); i++) {
            String line = lines.get(i).replaceFirst("^([\\h\"]*)#", "$1");
            char separator = separatorOf(line);
            CsvTable table = new CsvTable(file.name(), cells(line.toLowerCase(Locale.ROOT), separator));
            if (table.column(TIME).isPresent()
                    && table.headings.size() > 1
                    && table.headings.stream().noneMatch(cell -> cell.matches("[\\d.:-]+"))) {
                for (int n = i + 1; n < lines.size(); n++) {
                    table.add(n + 1, lines.get(n), separator);
                }
                if (!file.text().endsWith("\n")) {
                    table.dropShortLastRow();
                }
                return Optional.of(table);
            }
        }
        return Optional.empty();
    }

    private static char separatorOf(String line) {
        for (char mark : new char[] {';', '\t', ','}) {
            if (line.indexOf(mark) >= 0) {
                return mark;
            }
        }
        return ' ';
    }

    private static List<String> cells(String line, char separator) {
        String text = line.replace('\u00A0', ' ').replace('\u2212', '-');
        if (separator == ' ' || text.indexOf('"') < 0) {
            String[] cells =
                    separator == ' ' ? text.strip().split(" +", -1) : text.split(String.valueOf(separator), -1);
            return Stream.of(cells).map(String::strip).toList();
        }
        try (CSVParser parser =
                CSVParser.parse(text, LENIENT.builder().setDelimiter(separator).get())) {
            return parser.stream().flatMap(CSVRecord::stream).map(String::strip).toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void add(int number, String line, char separator) {
        List<String> cells = cells(line, separator);
        boolean comment = line.contains("#") && line.matches("\\h*#(?![A-Z/0]+[!?,;\\t]).*");
        String joined = String.join("", cells).toLowerCase(Locale.ROOT);
        if (joined.isEmpty() || comment || joined.replace("#", "").equals(String.join("", headings))) {
            return;
        }
        Row row = new Row(number, cells);
        if (cells.stream().skip(headings.size()).anyMatch(cell -> !cell.isEmpty())) {
            throw at(row, "")
                    .error("it has " + cells.size() + " values under " + headings.size()
                            + " names; a decimal comma must be written as a point");
        }
        rows.add(row);
    }

    /** A logger that lost its power may have stopped in the middle of a number. */
    private void dropShortLastRow() {
        cutShort = rows.size() > 1
                && rows.get(rows.size() - 1).cells().size()
                        < rows.get(rows.size() - 2).cells().size();
        if (cutShort) {
            rows.remove(rows.size() - 1);
        }
    }

    boolean isCutShort() {
        return cutShort;
    }

    private TextFile.Line at(Row row, String text) {
        return new TextFile.Line(name, row.line(), text);
    }

    int size() {
        return rows.size();
    }

    /** The column whose name, less its unit, matches. */
    OptionalInt column(String names) {
        int[] found = IntStream.range(0, headings.size())
                .filter(i -> headings.get(i).matches("(?:" + names + ")" + UNIT))
                .toArray();
        if (found.length > 1 && !names.equals(TIME) && headings.get(found[0]).equals(headings.get(found[1]))) {
            throw new InputException(name + " has two columns named '" + headings.get(found[0]) + "'");
        }
        return Arrays.stream(found).findFirst();
    }

    /** A column's values times the factor of its unit, which is looked up without blanks. NaN for an empty cell. */
    double[] numbers(int column, Map<String, Double> units) {
        String unit =
                headings.get(column).replaceFirst(".*?" + UNIT + "$", "$1$2").replace(" ", "");
        for (Map.Entry<String, Double> known : units.entrySet()) {
            if (unit.isEmpty() || unit.matches(known.getKey())) {
                double factor = unit.isEmpty() ? 1 : known.getValue();
                return rows.stream()
                        .mapToDouble(row -> factor * number(row, column))
                        .toArray();
            }
        }
        throw new InputException(name + ": the unit of the column '" + headings.get(column) + "' is not known");
    }

    private static String cell(Row row, int column) {
        return column < row.cells().size() ? row.cells().get(column) : "";
    }

    private double number(Row row, int column) {
        String cell = cell(row, column);
        if (PLAIN.matcher(cell).matches()) {
            return Double.parseDouble(cell);
        }
        return MISSING.matcher(cell).matches()
                ? Double.NaN
                : at(row, cell).numbers(1, "'" + cell + "' under '" + headings.get(column) + "'")[0];
    }

    /** The numbers of the time's column as they stand. */
    double[] ticks() {
        int column = column(TIME).orElseThrow();
        return rows.stream()
                .mapToDouble(row -> at(row, cell(row, column)).numbers(1, "the time")[0])
                .toArray();
    }

    private double date(Row row, int column, OptionalInt day) {
        String time = cell(row, column);
        String text = day.isPresent() && !time.matches("\\d{4}.*") ? cell(row, day.getAsInt()) + " " + time : time;
        return Dates.seconds(text)
                .orElseThrow(() -> at(row, "")
                        .error("'" + text + "' is no time; write seconds, or a date such as 2024-05-06T18:15:07Z"));
    }

    /** In seconds, from dates or from numbers in any unit. */
    double[] times(Consumer<String> warnings) {
        int column = column(TIME).orElseThrow();
        if (!rows.isEmpty() && cell(rows.get(0), column).contains(":")) {
            OptionalInt day = column("date");
            return rows.stream().mapToDouble(row -> date(row, column, day)).toArray();
        }
        double[] ticks = ticks();
        Timestamps guess = Timestamps.of(name, headings.get(column), ticks);
        double step = ticks.length < 2 ? 0 : Math.abs(ticks[ticks.length - 1] - ticks[0]) / (ticks.length - 1);
        if (guess.sure() || Arrays.equals(guess.seconds(), ticks)) {
            return guess.seconds();
        }
        double[] times = step < MAX_STEP_SECONDS && column("latitude|lat").isPresent() ? ticks : guess.seconds();
        warnings.accept(String.format(
                Locale.ROOT,
                "%s does not state the unit of its times, so they are taken to lie %.4g s apart; a heading such as 'time [s]' or 'time [ms]' states it",
                name,
                Math.abs(times[times.length - 1] - times[0]) / (times.length - 1)));
        return times;
    }
}
