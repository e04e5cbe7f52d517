package dev.loupe.api.input;

import dev.loupe.api.math.Quantiles;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A file's times in seconds, whichever unit it has them in.
 *
 * @param sure whether the unit was stated, or the times are dates; otherwise their spacing alone decided
 * @param doubt in words for the user, if another unit would fit too
 */
public record Timestamps(double[] seconds, boolean sure, Optional<String> doubt) {
    private static final List<String> UNITS = List.of("seconds", "milliseconds", "microseconds", "nanoseconds");
    private static final List<Pattern> NAMES = Stream.of(
                    "s|secs?|seconds",
                    "ms|msecs?|milliseconds",
                    "[u\u00B5]s|usecs?|microseconds",
                    "ns|nsecs?|nanoseconds")
            .map(names -> Pattern.compile("(?i)^\\W*(" + names
                    + ")\\W*$|(time|stamp|^\\W*t)[\\s_]*([\\[(_]|\\sin\\s)\\s*(" + names + ")(?![a-z])"))
            .toList();

    /** From 1998 to 2096. */
    private static final double FIRST_DATE = 9e8;

    private static final double LAST_DATE = 4e9;

    /** The longest usual step between times; dates may be an hour apart. */
    private static final double MAX_STEP_SECONDS = 8;

    private static final double MAX_DATE_STEP_SECONDS = 4000;

    /** A step this long may be a timelapse's, or a faster camera's in a finer unit. */
    private static final double MIN_DOUBTFUL_STEP_SECONDS = 2;

    /** {@code heading} is the times' column name or the like, which may state the unit; it may be empty. */
    public static Timestamps of(String file, String heading, double[] times) {
        OptionalInt stated = firstUnit(unit -> NAMES.get(unit).matcher(heading).find());
        double step = Quantiles.median(IntStream.range(1, times.length)
                .mapToDouble(i -> Math.abs(times[i] - times[i - 1]))
                .filter(gap -> gap > 0)
                .toArray());
        double size = Quantiles.median(times);
        OptionalInt dated = firstUnit(unit -> size / per(unit) >= FIRST_DATE && size / per(unit) < LAST_DATE);
        // Tools copy EuRoC's heading above times that they have converted.
        if (stated.isPresent() && !(step / per(stated.getAsInt()) < 1e-5)) {
            return in(stated.getAsInt(), times, true, Optional.empty());
        }
        if (dated.isPresent() && suitsDates(step / per(dated.getAsInt()))) {
            return in(dated.getAsInt(), times, true, Optional.empty());
        }
        int unit = firstUnit(each -> !(step / per(each) >= MAX_STEP_SECONDS)).orElse(UNITS.size() - 1);
        double seconds = step / per(unit);
        String doubt = String.format(
                Locale.ROOT,
                "%s: the unit of the times cannot be told for certain. They are read as %s, so %.4g s apart;"
                        + " a heading such as 'time [s]' or 'time [ms]' states it",
                file,
                UNITS.get(unit),
                seconds);
        return in(unit, times, false, isDoubtful(unit, seconds) ? Optional.of(doubt) : Optional.empty());
    }

    private static OptionalInt firstUnit(IntPredicate fits) {
        return IntStream.range(0, UNITS.size()).filter(fits).findFirst();
    }

    /** Longer steps are a finer unit's since boot, unless they are whole hours, as in a daily timelapse. */
    private static boolean suitsDates(double step) {
        return !(step > MAX_DATE_STEP_SECONDS) || step % 3600 == 0;
    }

    /** A timelapse's ten seconds look like ten milliseconds, but nobody sets one to the 33 of a camera's usual rate. */
    private static boolean isDoubtful(int unit, double step) {
        boolean filmed = DoubleStream.of(15, 24, 30, 60).anyMatch(rate -> Math.abs(rate * step - 1) < 0.025);
        return step >= MIN_DOUBTFUL_STEP_SECONDS || (unit == 1 && !filmed);
    }

    private static double per(int unit) {
        return Math.pow(1000, unit);
    }

    private static Timestamps in(int unit, double[] times, boolean sure, Optional<String> doubt) {
        return new Timestamps(Arrays.stream(times).map(time -> time / per(unit)).toArray(), sure, doubt);
    }

    /** Reads a list with a time on each row; or, as DSO has it, an image's number, its time and its exposure. */
    public static Timestamps read(Path list) {
        TextFile file = TextFile.read(list, 64);
        List<TextFile.Line> rows = file.rows();
        double[] times = new double[rows.size()];
        for (int i = 0; i < times.length; i++) {
            TextFile.Line row = rows.get(i);
            double[] numbers = row.numbers();
            boolean split = numbers.length == 2 && row.text().matches("\"?\\d+,\\d+([eE].*)?\"?");
            int columns = rows.get(0).fields().size();
            if (numbers.length > 3 || split || numbers.length != columns) {
                throw row.error("expected one time, with a point for a decimal comma, not '" + row.text() + "'");
            }
            times[i] = numbers[numbers.length == 1 ? 0 : 1];
        }
        return of(file.name(), file.heading().replaceFirst("(?i)exposure.*", ""), times);
    }
}
