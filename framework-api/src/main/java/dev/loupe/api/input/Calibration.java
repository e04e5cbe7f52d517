package dev.loupe.api.input;

import dev.loupe.api.camera.CameraModel;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A camera as a file describes it, in the keys of Loupe's camera JSON. A file that gives no {@code width} and
 * {@code height} takes those of the frames.
 *
 * @param origin the file, for messages
 * @param values numbers, strings and lists of numbers, with the {@link CameraModel}'s name under {@code model}; for a rig, a list of such maps under {@code cameras}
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
}
