package dev.loupe.runtime.internal.camera;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;

/**
 * Follows a change to the images in a camera's keys. A plugin's model may have other keys in pixels, so each result is
 * checked against the original, ray by ray.
 */
public record CameraChange(Cameras cameras, CalibratedCamera original) {
    private static final int PROBES_A_SIDE = 5;
    private static final double MAX_ERROR_PIXELS = 1;
    private static final double MAX_ROUNDING_PIXELS = 1e-4;

    /** The ray that a pixel of the changed images must have. */
    private interface Rays {
        Vec3 at(double x, double y);
    }

    /** For images of a new size, each of whose pixels spans {@code across} by {@code down} old ones. */
    public CalibratedCamera resized(int width, int height, double across, double down) {
        return resized(width, height, across, down, 0, 0);
    }

    /** The same, for new images whose corner lies at {@code left} and {@code top} in old pixels. */
    private CalibratedCamera resized(int width, int height, double across, double down, double left, double top) {
        Map<String, Object> values = sized(width, height);
        copy(values, "fx", "fx", focal -> focal / across);
        copy(values, "fy", "fy", focal -> focal / down);
        copy(values, "cx", "cx", centre -> (centre + 0.5 - left) / across - 0.5);
        copy(values, "cy", "cy", centre -> (centre + 0.5 - top) / down - 0.5);
        return checked(
                values,
                "resized",
                (x, y) -> original.unproject((x + 0.5) * across - 0.5 + left, (y + 0.5) * down - 0.5 + top));
    }

    /** For images of a new size with the same middle, each of whose pixels spans {@code pitch} old ones. */
    public CalibratedCamera centred(int width, int height, double pitch) {
        double left = (original.width() - width * pitch) / 2;
        double top = (original.height() - height * pitch) / 2;
        return resized(width, height, pitch, pitch, left, top);
    }

    /** The camera with its stretches, for frames divided by a whole number. */
    public CalibratedCamera reduced(int factor) {
        List<CameraEstimate.Stretch> stretches = new ArrayList<>();
        for (CameraEstimate.Stretch own : original.origin().stretches()) {
            Calibration lens = new CameraChange(cameras, cameras.create(own.calibration()))
                    .divided(factor)
                    .calibration();
            stretches.add(new CameraEstimate.Stretch(own.first(), own.last(), own.device(), lens));
        }
        CameraOrigin.Reduction by = new CameraOrigin.Reduction(original.width(), original.height(), factor);
        return divided(factor).from(original.origin().reduced(stretches, by));
    }

    private CalibratedCamera divided(int factor) {
        return resized(original.width() / factor, original.height() / factor, factor, factor);
    }

    /** For images turned clockwise by a quarter. */
    CalibratedCamera turned() {
        Map<String, Object> values = sized(/* width= */ original.height(), /* height= */ original.width());
        copy(values, "fx", "fy", focal -> focal);
        copy(values, "fy", "fx", focal -> focal);
        copy(values, "cx", "cy", centre -> centre);
        copy(values, "cy", "cx", centre -> original.height() - 1 - centre);

        return reoriented(values, (p1, p2) -> List.of(p2, 0 - p1), "turned", (x, y) -> {
            Vec3 ray = original.unproject(y, original.height() - 1 - x);
            return new Vec3(-ray.y(), ray.x(), ray.z());
        });
    }

    /** For images mirrored left for right. */
    CalibratedCamera mirrored() {
        Map<String, Object> values = sized(original.width(), original.height());
        copy(values, "cx", "cx", centre -> original.width() - 1 - centre);

        return reoriented(values, (p1, p2) -> List.of(p1, 0 - p2), "mirrored", (x, y) -> {
            Vec3 ray = original.unproject(original.width() - 1 - x, y);
            return new Vec3(-ray.x(), ray.y(), ray.z());
        });
    }

    /**
     * The third and fourth distortion coefficients are tangential in some models, and then change with the image; in
     * others they are radial. The rays tell which.
     */
    private CalibratedCamera reoriented(
            Map<String, Object> values,
            BiFunction<Double, Double, List<Double>> tangential,
            String how,
            Rays expected) {
        if (!(values.get("distortion") instanceof List<?> given)
                || given.size() < 4
                || error(create(values), expected) < MAX_ROUNDING_PIXELS) {
            return checked(values, how, expected);
        }
        List<Object> distortion = new ArrayList<>(given);
        Collections.copy(
                distortion.subList(2, 4),
                tangential.apply(((Number) given.get(2)).doubleValue(), ((Number) given.get(3)).doubleValue()));
        values.put("distortion", distortion);
        return checked(values, how, expected);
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

    private CalibratedCamera checked(Map<String, Object> values, String how, Rays expected) {
        CalibratedCamera changed = create(values);
        if (error(changed, expected) > MAX_ERROR_PIXELS) {
            throw new InputException(original.calibration().origin() + ": a '" + values.get("model")
                    + "' camera cannot be " + how + " for frames of " + changed.width() + "x" + changed.height()
                    + "; give a calibration of those");
        }
        return changed;
    }

    private CalibratedCamera create(Map<String, Object> values) {
        return cameras.create(new Calibration(original.calibration().origin(), new LinkedHashMap<>(values)));
    }

    /** The largest difference in pixels, at a grid of probes. Those that a lens has no ray for do not count. */
    private static double error(CalibratedCamera camera, Rays expected) {
        double largest = 0;
        for (int row = 0; row < PROBES_A_SIDE; row++) {
            for (int column = 0; column < PROBES_A_SIDE; column++) {
                double x = camera.width() * (column + 0.5) / PROBES_A_SIDE;
                double y = camera.height() * (row + 0.5) / PROBES_A_SIDE;
                double error = camera.unproject(x, y).distanceTo(expected.at(x, y)) / camera.pixelAngle(x, y);
                largest = error > largest ? error : largest;
            }
        }
        return largest;
    }
}
