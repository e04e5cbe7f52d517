package dev.loupe.api.input;

import dev.loupe.api.camera.CameraModel;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A camera as a file describes it, in the keys of Loupe's camera JSON. A file that gives no {@code width} and
 * {@code height} takes those of the frames.
 *
 * @param origin the file, for messages
 * @param values numbers, strings and lists of numbers, with the {@link CameraModel}'s name under {@code model}
 */
public record Calibration(String origin, Map<String, Object> values) {
    public Calibration {
        values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
    }
}
