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
        double cx = (old("cx") + 0.5 - left) / across - 0.5;
        double cy = (old("cy") + 0.5 - top) / down - 0.5;
        Calibration lens = changed(width, height, old("fx") / across, old("fy") / down, cx, cy);
        Rays expected = (x, y) -> original.unproject((x + 0.5) * across - 0.5 + left, (y + 0.5) * down - 0.5 + top);
        return checked(lens, "resized", expected);
    }

    /** For images of a new size with the same middle, each of whose pixels spans {@code pitch} old ones. */
    public CalibratedCamera centred(int width, int height, double pitch) {
        double left = (original.width() - width * pitch) / 2;
        double top = (original.height() - height * pitch) / 2;
        return resized(width, height, pitch, pitch, left, top);
    }

    /** For a part of the images. */
    public CalibratedCamera cropped(Crop crop) {
        if (!crop.liesWithin(original.width(), original.height())) {
            throw new InputException(original.calibration().origin() + ": the crop of " + crop + " does not lie within "
                    + original.width() + "x" + original.height());
        }
        return resized(crop.width(), crop.height(), 1, 1, crop.left(), crop.top())
                .from(original.origin().cropped(new CameraOrigin.Cropping(original.width(), original.height(), crop)));
    }

    /** The reverse, with the crop among the calibration's keys. */
    public CalibratedCamera uncropped(CameraOrigin.Cropping from) {
        Crop crop = from.crop();
        CalibratedCamera whole = resized(from.width(), from.height(), 1, 1, -crop.left(), -crop.top());
        return new CalibratedCamera(whole.model(), whole.calibration().with(Crop.KEY, crop.values()), whole.origin());
    }

    /** The camera with its stretches, for frames divided by a whole number. */
    public CalibratedCamera reduced(int factor) {
        List<CameraEstimate.Stretch> stretches = new ArrayList<>();
        for (CameraEstimate.Stretch own : original.origin().stretches()) {
            CalibratedCamera lens = new CameraChange(cameras, cameras.create(own.calibration())).divided(factor);
            stretches.add(new CameraEstimate.Stretch(own.first(), own.last(), own.device(), lens.calibration()));
        }
        CameraOrigin.Reduction by = new CameraOrigin.Reduction(original.width(), original.height(), factor);
        return divided(factor).from(original.origin().reduced(stretches, by));
    }

    private CalibratedCamera divided(int factor) {
        return resized(original.width() / factor, original.height() / factor, factor, factor);
    }

    /** For images turned clockwise by a quarter. */
    CalibratedCamera turned() {
        int side = original.height();
        Calibration lens = changed(side, original.width(), old("fy"), old("fx"), side - 1 - old("cy"), old("cx"));
        return reoriented(lens, (p1, p2) -> List.of(p2, 0 - p1), "turned", (x, y) -> {
            Vec3 ray = original.unproject(y, side - 1 - x);
            return new Vec3(-ray.y(), ray.x(), ray.z());
        });
    }

    /** For images mirrored left for right. */
    CalibratedCamera mirrored() {
        int width = original.width();
        Calibration lens = changed(width, original.height(), old("fx"), old("fy"), width - 1 - old("cx"), old("cy"));
        return reoriented(lens, (p1, p2) -> List.of(p1, 0 - p2), "mirrored", (x, y) -> {
            Vec3 ray = original.unproject(width - 1 - x, y);
            return new Vec3(-ray.x(), ray.y(), ray.z());
        });
    }

    /**
     * The third and fourth distortion coefficients are tangential in some models, and then change with the image; in
     * others they are radial. The rays tell which.
     */
    private CalibratedCamera reoriented(
            Calibration lens, BiFunction<Double, Double, List<Double>> tangential, String how, Rays expected) {
        if (!(lens.values().get("distortion") instanceof List<?> given)
                || given.size() < 4
                || error(cameras.create(lens), expected) < MAX_ROUNDING_PIXELS) {
            return checked(lens, how, expected);
        }
        List<Object> distortion = new ArrayList<>(given);
        Collections.copy(
                distortion.subList(2, 4),
                tangential.apply(((Number) given.get(2)).doubleValue(), ((Number) given.get(3)).doubleValue()));
        return checked(lens.with("distortion", distortion), how, expected);
    }

    /** NaN for a key that the model does not have, which then stays out of the changed calibration. */
    private double old(String key) {
        return original.calibration().number(key);
    }

    private Calibration changed(int width, int height, double fx, double fy, double cx, double cy) {
        Map<String, Object> values = new LinkedHashMap<>(original.calibration().values());
        values.putAll(Map.of("width", width, "height", height, "fx", fx, "fy", fy, "cx", cx, "cy", cy));
        values.values().removeIf(value -> value instanceof Double number && number.isNaN());
        return new Calibration(original.calibration().origin(), values);
    }

    private CalibratedCamera checked(Calibration lens, String how, Rays expected) {
        CalibratedCamera changed = cameras.create(lens);
        if (error(changed, expected) > MAX_ERROR_PIXELS) {
            throw new InputException(lens.origin() + ": a '" + lens.values().get("model") + "' camera cannot be " + how
                    + " for frames of " + changed.width() + "x" + changed.height() + "; give a calibration of those");
        }
        return changed.from(original.origin());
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
