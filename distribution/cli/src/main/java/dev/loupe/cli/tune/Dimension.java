package dev.loupe.cli.tune;

import com.google.common.primitives.Doubles;
import dev.loupe.api.input.InputException;
import dev.loupe.runtime.Pipeline;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One option that is searched, as a line from 0 to 1. A wide positive range is searched by its logarithm. */
public record Dimension(String path, double low, double high, boolean isWhole) {
    private static final Pattern FORM = Pattern.compile("([^=]+)(?:=([^:]*):([^:]*))?");
    private static final double MIN_LOGARITHMIC_RATIO = 5;

    /** From {@code PATH=LOW:HIGH}. An end that is left out is the one that the option declares. */
    public static Dimension parse(String text, Pipeline pipeline) {
        String name = "--vary " + text + ": ";
        java.util.regex.Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw new InputException(name + "expected PATH=LOW:HIGH, such as detector.threshold=5:40, or PATH alone");
        }
        String path = parts.group(1).strip();
        Pipeline.NumberOption option = pipeline.number(path)
                .orElseThrow(
                        () -> new InputException(
                                name
                                        + "the pipeline has no option there that is one number; 'loupe describe' shows its options, and 'loupe compare' tries other kinds"));
        double low = end(parts.group(2), option.min(), name);
        double high = end(parts.group(3), option.max(), name);
        if (low < option.min() || high > option.max()) {
            throw new InputException(
                    name + "the option takes only " + plain(option.min()) + " to " + plain(option.max()));
        }
        if (!(option.isWhole() ? Math.ceil(low) < Math.floor(high) : low < high)) {
            throw new InputException(name + "the range must hold more than one value");
        }
        return option.isWhole()
                ? new Dimension(path, Math.ceil(low), Math.floor(high), true)
                : new Dimension(path, low, high, false);
    }

    private static double end(@Nullable String given, double declared, String name) {
        if (given == null || given.isBlank()) {
            if (Double.isInfinite(declared)) {
                throw new InputException(name + "the option declares no such limit, so give LOW:HIGH");
            }
            return declared;
        }
        Double value = Doubles.tryParse(given.strip());
        if (value == null || !Double.isFinite(value)) {
            throw new InputException(name + "'" + given + "' is no number");
        }
        return value;
    }

    private static String plain(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                : "any";
    }

    /** As after {@code --set}. */
    String at(double place) {
        double value = low > 0 && high / low >= MIN_LOGARITHMIC_RATIO
                ? low * Math.pow(high / low, place)
                : low + place * (high - low);
        // The digits are counted on the range too, or a narrow one would have a single value.
        int decimals =
                isWhole ? 0 : 2 - (int) Math.floor(Math.log10(Math.min(high - low, Math.max(Math.abs(value), 1e-12))));
        double rounded = BigDecimal.valueOf(value)
                .setScale(decimals, RoundingMode.HALF_EVEN)
                .doubleValue();
        return path + "=" + plain(Math.max(low, Math.min(high, rounded)));
    }
}
