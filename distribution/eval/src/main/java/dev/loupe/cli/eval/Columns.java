package dev.loupe.cli.eval;

import dev.loupe.api.input.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/**
 * Where a table of poses has each number.
 *
 * @param places the columns of the time, x, y, z, qx, qy, qz and qw
 * @param nanoseconds the column of nanoseconds that add to the time, as ROS has them; or -1
 */
record Columns(List<String> names, List<Integer> places, int nanoseconds) {
    private static final String TURN = "(?:q|quat|quaternion|rot|rotation|orientation|ori|att)";
    private static final String PLACE = "(?:t|p|pos|position|trans|translation|loc|location)";

    /** What may come before a name, such as a message's path, and between its halves, such as EuRoC's frames. */
    private static final String PATH = "(?:\\w*_)?";

    private static final String FRAMES = "_?(?:[a-z]{1,2}_){0,2}";

    private static final List<String> WANTED = List.of("time", "x", "y", "z", "qx", "qy", "qz", "qw");

    /** Empty unless the heading names the columns of a quaternion, or those of a position and four others. */
    static Optional<Columns> named(TextFile.Line heading) {
        List<String> names = cells(heading.text().replaceAll("\\h*(\\[[^\\]]*]|\\([^)]*\\))", "")).stream()
                .map(name ->
                        name.toLowerCase(Locale.ROOT).replaceAll("\\W+", "_").replaceAll("^_|_$", ""))
                .toList();
        List<Integer> places = new ArrayList<>();
        places.add(find(
                names,
                "(?:\\w*_)?header_stamp",
                PATH + "(?:time_?stamps?|stamp)(?:_\\w*)?",
                "(?:t|ts|times?|secs?|seconds)(?:_[a-z]*)?",
                PATH + "(?:time|secs?)"));
        Stream.of("x", "y", "z")
                .forEach(axis -> places.add(
                        find(names, PLACE + FRAMES + axis + "(?:_m)?", axis + "(?:_m)?", PATH + PLACE + "_?" + axis)));
        List<String> parts = find(names, "q_?0") >= 0 ? List.of("1", "2", "3", "0") : List.of("x", "y", "z", "w");
        parts.forEach(part -> places.add(find(names, TURN + FRAMES + part, PATH + TURN + "_?" + part)));
        if (!places.subList(4, 7).contains(-1) && places.get(7) < 0) {
            places.set(7, find(names, "w"));
        }
        if (places.subList(4, 8).contains(-1)) {
            return Optional.empty();
        }
        // What has no known name may still be in its usual place.
        for (int i = 0; i < 4; i++) {
            if (places.get(i) < 0 && places.contains(i)) {
                throw heading.error(
                        "no column is named " + WANTED.get(i) + "; the names are " + String.join(", ", WANTED));
            }
            places.set(i, places.get(i) < 0 ? i : places.get(i));
        }
        int nanoseconds = find(names, PATH + "(?:nsecs?|nanosecs?|nanoseconds)");
        return Optional.of(new Columns(names, places, nanoseconds == places.get(0) ? -1 : nanoseconds));
    }

    /** The first column that fits the first pattern that fits any; or -1. */
    private static int find(List<String> names, String... patterns) {
        return Stream.of(patterns)
                .flatMapToInt(pattern -> IntStream.range(0, names.size())
                        .filter(i -> names.get(i).matches(pattern)))
                .findFirst()
                .orElse(-1);
    }

    /** As a spreadsheet parts them, so that a cell may be empty or hold blanks. Empty ones at the end are dropped. */
    static List<String> cells(String row) {
        Optional<Character> delimiter = Stream.of(';', '\t', ',')
                .filter(sign -> row.chars().filter(letter -> letter == sign).count() >= WANTED.size() - 1)
                .findFirst();
        List<String> fields = new TextFile.Line("", 0, row).fields();
        if (delimiter.isEmpty()) {
            return fields;
        }
        CSVFormat.Builder format = CSVFormat.DEFAULT.builder().setDelimiter(delimiter.get());
        try (CSVParser parser =
                CSVParser.parse(row, format.setIgnoreSurroundingSpaces(true).get())) {
            List<String> cells = new ArrayList<>(parser.getRecords().get(0).toList());
            while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
                cells.remove(cells.size() - 1);
            }
            return cells;
        } catch (IOException | UncheckedIOException noCsv) {
            return fields;
        }
    }

    /** The numbers of a row, in the order of {@link #places}. */
    double[] read(TextFile.Line row) {
        List<String> cells = cells(row.text());
        if (cells.size() > names.size() || cells.size() <= Math.max(nanoseconds, Collections.max(places))) {
            throw row.error("the heading names " + names.size() + " columns, and this row has " + cells.size()
                    + (cells.size() > names.size() ? "; a decimal comma must be written as a point" : ""));
        }
        IntToDoubleFunction number = place -> new TextFile.Line(row.file(), row.number(), cells.get(place))
                .numbers(1, "the column " + names.get(place))[0];
        double[] numbers = places.stream().mapToDouble(number::applyAsDouble).toArray();
        numbers[0] += nanoseconds < 0 ? 0 : number.applyAsDouble(nanoseconds) / 1e9;
        return numbers;
    }
}
