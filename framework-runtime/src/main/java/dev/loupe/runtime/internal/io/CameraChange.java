package dev.loupe.runtime.internal.io;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;

/**
 * Follows a change to the images in a camera's keys. A plugin's model may have other keys in pixels, so each result is
 * checked against the original, ray by ray.
 */
record CameraChange(Cameras cameras, CalibratedCamera original) {
    private static final int PROBES = 5;

    /** For images of a new size, each of whose pixels spans {@code across} by {@code down} old ones. */
    CalibratedCamera resized(int width, int height, double across, double down) {
        Map<String, Object> values = sized(width, height);
        copy(values, "fx", "fx", focal -> focal / across);
        copy(values, "fy", "fy", focal -> focal / down);
        copy(values, "cx", "cx", centre -> (centre + 0.5) / across - 0.5);
        copy(values, "cy", "cy", centre -> (centre + 0.5) / down - 0.5);
        return checked(
                values, "resized", (x, y) -> original.unproject((x + 0.5) * across - 0.5, (y + 0.5) * down - 0.5));
    }

    /** For images turned clockwise by a quarter. */
    CalibratedCamera turned() {
        Map<String, Object> values = sized(/* width= */ original.height(), /* height= */ original.width());
        copy(values, "fx", "fy", focal -> focal);
        copy(values, "fy", "fx", focal -> focal);
        copy(values, "cx", "cy", centre -> centre);
        copy(values, "cy", "cx", centre -> original.height() - 1 - centre);
        if (!"fisheye".equals(values.get("model"))
                && values.get("distortion") instanceof List<?> given
                && given.size() >= 4) {
            List<Object> distortion = new ArrayList<>(given);
            distortion.set(2, given.get(3));
            distortion.set(3, 0 - ((Number) given.get(2)).doubleValue());
            values.put("distortion", distortion);
        }
        return checked(values, "turned", (x, y) -> {
            Vec3 ray = original.unproject(y, original.height() - 1 - x);
            return new Vec3(-ray.y(), ray.x(), ray.z());
        });
    }

    private Map<String, Object> sized(int width, int height) {
        Map<String, Object> values = new LinkedHashMap<>(original.calibration().values());
        values.put("width", width);
        values.put("height", height);
        return values;
    }

    private void copy(Map<String, Object> values, String from, String to, DoubleUnaryOperator change) {
        if (original.calibration().values().get(from) instanceof Number number) {
            values.put(to, change.applyAsDouble(number.doubleValue()));
        }
    }

    private CalibratedCamera checked(
            Map<String, Object> values, String how, BiFunction<Double, Double, Vec3> expected) {
        CalibratedCamera changed =
                cameras.create(new Calibration(original.calibration().origin(), values));
        for (int i = 0; i < PROBES * PROBES; i++) {
            int row = i / PROBES;
            double x = changed.width() * (i % PROBES + 0.5) / PROBES;
            double y = changed.height() * (row + 0.5) / PROBES;
            if (changed.unproject(x, y).distanceTo(expected.apply(x, y)) > changed.pixelAngle(x, y)) {
                throw new InputException(original.calibration().origin() + ": a '" + values.get("model")
                        + "' camera cannot be " + how + " for frames of " + changed.width() + "x" + changed.height()
                        + "; give a calibration of those");
            }
        }
        return changed;
    }
}
