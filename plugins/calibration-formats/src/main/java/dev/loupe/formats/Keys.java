package dev.loupe.formats;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.input.InputException;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The named numbers of one camera. It knows which were read, so that none that shapes the lens is dropped. */
final class Keys {
    /** What calibration tools call their coefficients. */
    private static final Pattern SHAPES_LENS =
            Pattern.compile("(?i)[kpsbd]\\d|tau_?[xy]|sx1|sy1|xi|alpha|beta|omega|skew|\\w*distortion\\w*");

    private final String where;
    private final String prefix;
    private final JsonNode node;
    private final Set<String> read = new HashSet<>();

    /** {@code prefix} goes before a key in messages. */
    Keys(String where, String prefix, JsonNode node) {
        this.where = where;
        this.prefix = prefix;
        this.node = node;
    }

    /** A camera that is named in messages as these keys are. */
    CalibrationBuilder lens(String model) {
        return new CalibrationBuilder(where, model);
    }

    /** The same, with the size under OpenCV's customary keys. */
    CalibrationBuilder sizedLens(String model) {
        return lens(model).size(required("image_width"), required("image_height"));
    }

    InputException error(String problem) {
        return new InputException(where + ": " + problem);
    }

    boolean has(String key) {
        return node.hasNonNull(key);
    }

    double required(String key) {
        read.add(key);
        return Documents.number(where, prefix + key, node.path(key));
    }

    double[] allRequired(String... keys) {
        return Stream.of(keys).mapToDouble(this::required).toArray();
    }

    /** Gives the lens the focal lengths and the principal point under these keys. */
    CalibrationBuilder focal(CalibrationBuilder lens, String fx, String fy, String cx, String cy) {
        return lens.focal(required(fx), required(fy), required(cx), required(cy));
    }

    double or(String key, double otherwise) {
        return has(key) ? required(key) : otherwise;
    }

    /** A coefficient that is left out is 0. */
    double[] coefficients(String... keys) {
        return Stream.of(keys).mapToDouble(key -> or(key, 0)).toArray();
    }

    /** OpenCV's order, with at least {@code least} numbers and as many more as the file needs. */
    double[] radialTangential(int least) {
        double[] all = coefficients("k1", "k2", "p1", "p2", "k3", "k4", "k5", "k6");
        return Arrays.copyOf(all, all[5] != 0 || all[6] != 0 || all[7] != 0 ? 8 : Math.max(least, all[4] != 0 ? 5 : 4));
    }

    /** Returns the lens, unless a coefficient other than 0 was left unread. */
    CalibrationBuilder allIn(CalibrationBuilder lens) {
        for (Map.Entry<String, JsonNode> entry : node.properties()) {
            String key = entry.getKey();
            if (!read.contains(key) && SHAPES_LENS.matcher(key).matches() && !isZero(entry.getValue())) {
                throw error(prefix + key + " changes the lens, and a "
                        + lens.build().values().get("model")
                        + " camera of this kind of file has no such term; calibrate without it");
            }
        }
        return lens;
    }

    private static boolean isZero(JsonNode value) {
        return value.isContainerNode()
                ? value.valueStream().allMatch(Keys::isZero)
                : value.isNull() || value.asDouble(Double.NaN) == 0;
    }
}
