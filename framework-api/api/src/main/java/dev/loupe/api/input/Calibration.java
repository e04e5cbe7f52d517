package dev.loupe.api.input;

import dev.loupe.api.camera.CameraModel;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A camera as a file describes it, in the keys of Loupe's camera JSON. A file that gives no {@code width} and
 * {@code height} takes those of the frames.
 *
 * @param origin the file, for messages
 * @param values numbers, strings and lists of numbers, with the {@link CameraModel}'s name under {@code model}; for a
 *     rig, a list of such maps under {@code cameras}, where one that cannot be read has the reason under
 *     {@code refused}
 * @param notices doubts about the file, in words for the user
 */
public record Calibration(String origin, Map<String, Object> values, List<String> notices) {
    public Calibration {
        values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
        notices = List.copyOf(notices);
    }

    public Calibration(String origin, Map<String, Object> values) {
        this(origin, values, List.of());
    }

    /** The number under a key; NaN if there is none. */
    public double number(String key) {
        return values.get(key) instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    /** This calibration with one key set. */
    public Calibration with(String key, Object value) {
        Map<String, Object> changed = new LinkedHashMap<>(values);
        changed.put(key, value);
        return new Calibration(origin, changed, notices);
    }

    /** A pinhole with square pixels, no distortion, and its principal point in the middle. */
    public static Calibration ofFieldOfView(int width, int height, double horizontalDegrees) {
        double focal = width / 2.0 / Math.tan(Math.toRadians(horizontalDegrees) / 2);
        Map<String, Object> values = new TreeMap<>(Map.of("model", "pinhole", "width", width, "height", height));
        values.putAll(Map.of("fx", focal, "fy", focal, "cx", (width - 1) / 2.0, "cy", (height - 1) / 2.0));
        return new Calibration("the field of view", values);
    }
}
