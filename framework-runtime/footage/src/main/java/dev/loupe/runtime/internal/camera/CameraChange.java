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
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;

/**
 * Follows a change to the images in a camera's keys. A plugin's model may have other keys in pixels, so each result is
 * checked against the original, ray by ray.
 */
public record CameraChange(Cameras cameras, CalibratedCamera original) {
    private static final int PROBES = 5;

    /** For images of a new size, each of whose pixels spans {@code across} by {@code down} old ones. */
    public CalibratedCamera resized(int width, int height, double across, double down) {
        return resized(width, height, across, down, 0, 0);
    }

    /** The same, for new images that begin so many old pixels from the old ones' corner. */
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
        return resized(
                width,
                height,
                pitch,
                pitch,
                (original.width() - width * pitch) / 2,
                (original.height() - height * pitch) / 2);
    }

    /** The camera with its stretches, for frames divided by a whole number. */
    public CalibratedCamera reduced(int factor) {
        CameraOrigin origin = original.origin();
        Function<CalibratedCamera, CalibratedCamera> reduce = camera -> new CameraChange(cameras, camera)
                .resized(camera.width() / factor, camera.height() / factor, factor, factor);
        return reduce.apply(original)
                .from(new CameraOrigin(
                        origin.source(),
                        origin.held(),
                        origin.focalSigma(),
                        origin.stretches().stream()
                                .map(stretch -> new CameraEstimate.Stretch(
                                        stretch.first(),
                                        stretch.last(),
                                        stretch.device(),
                                        reduce.apply(cameras.create(stretch.calibration()))
                                                .calibration()))
                                .toList(),
                        origin.tags(),
                        Optional.of(new CameraOrigin.Reduction(original.width(), original.height(), factor))));
    }

    /** For images turned clockwise by a quarter. */
    CalibratedCamera turned() {
        Map<String, Object> values = sized(/* width= */ original.height(), /* height= */ original.width());
        copy(values, "fx", "fy", focal -> focal);
        copy(values, "fy", "fx", focal -> focal);
        copy(values, "cx", "cy", centre -> centre);
        copy(values, "cy", "cx", centre -> original.height() - 1 - centre);
        changeTangential(values, (p1, p2) -> List.of(p2, 0 - p1));
        return checked(values, "turned", (x, y) -> {
            Vec3 ray = original.unproject(y, original.height() - 1 - x);
            return new Vec3(-ray.y(), ray.x(), ray.z());
        });
    }

    /** For images mirrored left for right. */
    CalibratedCamera mirrored() {
        Map<String, Object> values = sized(original.width(), original.height());
        copy(values, "cx", "cx", centre -> original.width() - 1 - centre);
        changeTangential(values, (p1, p2) -> List.of(p1, 0 - p2));
        return checked(values, "mirrored", (x, y) -> {
            Vec3 ray = original.unproject(original.width() - 1 - x, y);
            return new Vec3(-ray.x(), ray.y(), ray.z());
        });
    }

    private static void changeTangential(Map<String, Object> values, BiFunction<Double, Double, List<Double>> change) {
        if (!"fisheye".equals(values.get("model"))
                && values.get("distortion") instanceof List<?> given
                && given.size() >= 4) {
            List<Object> distortion = new ArrayList<>(given);
            Collections.copy(
                    distortion.subList(2, 4),
                    change.apply(((Number) given.get(2)).doubleValue(), ((Number) given.get(3)).doubleValue()));
            values.put("distortion", distortion);
        }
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
