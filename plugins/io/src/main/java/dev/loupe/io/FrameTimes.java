package dev.loupe.io;

import dev.loupe.api.input.TextFile;
import dev.loupe.api.input.Timestamps;
import dev.loupe.api.math.Quantiles;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Frames' times from lists and from names. */
final class FrameTimes {
    private static final int MAX_MEGABYTES = 64;
    private static final Pattern NUMBER = Pattern.compile("\\d{1,19}(\\.\\d{1,18})?");
    private static final Pattern CALENDAR =
            Pattern.compile("20\\d\\d(0[1-9]|1[0-2])[0-3]\\d[0-2]\\d[0-5]\\d[0-5]\\d(\\d{3}|\\d{6})?");

    /** Whole numbers that lie closer may count frames. */
    private static final double MIN_TIME_STEP_IN_NAMES = 8000;

    private FrameTimes() {}

    /** Empty unless the names are dates as numbers, or too far apart or too fine to count frames. */
    static Optional<double[]> ofNames(Path folder, List<Path> files, Consumer<String> warnings) {
        List<String> stems = files.stream().map(ImageFiles::stem).toList();
        if (stems.isEmpty()
                || !stems.stream().allMatch(NUMBER.asMatchPredicate())
                || stems.stream().allMatch(CALENDAR.asMatchPredicate())) {
            return Optional.empty();
        }
        double[] numbers = stems.stream().mapToDouble(Double::parseDouble).toArray();
        double[] steps = IntStream.range(1, numbers.length)
                .mapToDouble(i -> numbers[i] - numbers[i - 1])
                .toArray();
        double usual = Quantiles.median(steps);
        Timestamps times = Timestamps.of("the names in " + folder, "", numbers);
        if (times.sure()
                || usual >= MIN_TIME_STEP_IN_NAMES
                || stems.stream().allMatch(stem -> stem.matches(".*\\.\\d{3,}"))) {
            times.doubt().ifPresent(doubt -> warnings.accept(doubt + " in a times.txt"));
            return Optional.of(times.seconds());
        }
        if (usual >= 8 && Arrays.stream(steps).anyMatch(step -> step % usual != 0)) {
            warnings.accept(folder + ": the images' names may be frame numbers or milliseconds, so --fps gives the"
                    + " times; if they are times, list them in a times.txt");
        }
        return Optional.empty();
    }

    static double[] read(Path file, Consumer<String> warnings) {
        Timestamps times = Timestamps.read(file);
        times.doubt().ifPresent(warnings);
        return times.seconds();
    }

    /** Rows of a time and an image's name, which counts from {@code folder}. */
    static ImageSequence listed(Path list, Path folder) {
        TextFile text = TextFile.read(list, MAX_MEGABYTES);
        List<Path> files = new ArrayList<>();
        DoubleStream.Builder given = DoubleStream.builder();
        for (TextFile.Line row : text.rows()) {
            String name = row.afterWord().text().replaceAll("^[\\s\\h,;\"]+|[\\s\\h,;\"]+$", "");
            if (name.isEmpty() || row.text().matches("\"?\\d+,\\d+\"?[\\s\\h,;].*")) {
                throw row.error("expected a time, with a point for a decimal comma, and an image's name");
            }
            given.add(new TextFile.Line(row.file(), row.number(), row.fields().get(0)).numbers()[0]);
            try {
                files.add(folder.resolve(name));
            } catch (InvalidPathException e) {
                throw row.error("'" + name + "' cannot be a file's name");
            }
        }
        Timestamps times =
                Timestamps.of(text.name(), text.heading(), given.build().toArray());
        return new ImageSequence(
                list, files, times.seconds(), times.doubt().stream().toList(), false);
    }
}
