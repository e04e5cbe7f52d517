package dev.loupe.io.input;

import dev.loupe.api.input.TextFile;
import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Frames' times from lists and from names. */
final class Times {
    private static final int MAX_MEGABYTES = 64;
    /** From 1998 to 2096, in seconds or nanoseconds. */
    private static final Pattern EPOCH = Pattern.compile("(9|[1-3]\\d)\\d{8}(\\.\\d+|\\d{9})?");

    private Times() {}

    /** Empty unless every name is a time since 1970. */
    static Optional<double[]> ofNames(List<Path> files) {
        return files.stream().map(ImageFiles::stem).allMatch(EPOCH.asMatchPredicate())
                ? Optional.of(files.stream()
                        .map(ImageFiles::stem)
                        .mapToDouble(name -> TextFile.seconds(new BigDecimal(name).doubleValue()))
                        .toArray())
                : Optional.empty();
    }

    /** A time on each row; or, as DSO has it, an image's number, its time and its exposure. */
    static double[] read(Path file) {
        List<TextFile.Line> rows = TextFile.read(file, MAX_MEGABYTES).rows();
        double[] times = new double[rows.size()];
        for (int i = 0; i < times.length; i++) {
            double[] numbers = rows.get(i).numbers();
            boolean split = numbers.length == 2 && rows.get(i).text().matches("\"?\\d+,\\d+([eE].*)?\"?");
            if (numbers.length > 3
                    || split
                    || numbers.length != rows.get(0).fields().size()) {
                throw rows.get(i)
                        .error("expected one time in seconds, with a point for a decimal comma, not '"
                                + rows.get(i).text() + "'");
            }
            times[i] = TextFile.seconds(numbers[numbers.length == 1 ? 0 : 1]);
        }
        return times;
    }

    /** Rows of a time and an image's name, which counts from {@code folder}. */
    static List<ImageSequence.Entry> listed(Path list, Path folder) {
        List<ImageSequence.Entry> entries = new ArrayList<>();
        for (TextFile.Line row : TextFile.read(list, MAX_MEGABYTES).rows()) {
            String name = row.afterWord().text().replaceAll("^[\\s\\h,;\"]+|[\\s\\h,;\"]+$", "");
            if (name.isEmpty() || row.text().matches("\"?\\d+,\\d+\"?[\\s\\h,;].*")) {
                throw row.error("expected a time, with a point for a decimal comma, and an image's name");
            }
            double time =
                    new TextFile.Line(row.file(), row.number(), row.fields().get(0)).numbers()[0];
            try {
                entries.add(new ImageSequence.Entry(folder.resolve(name), TextFile.seconds(time)));
            } catch (InvalidPathException e) {
                throw row.error("'" + name + "' cannot be a file's name");
            }
        }
        return entries;
    }
}
