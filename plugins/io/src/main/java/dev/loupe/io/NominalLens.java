package dev.loupe.io;

import dev.loupe.api.input.Calibration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The calibrations that tags promise, for upright pictures of some size. */
record NominalLens(int width, int height) {
    /** That of 36 by 24 millimetres. */
    private static final double FILM_DIAGONAL = Math.hypot(36, 24);

    /** The longer side over the focal length: a tag outside these is a placeholder or in other units. */
    private static final double MAX_SIDE_IN_FOCALS = 6;

    private static final double MIN_SIDE_IN_FOCALS = 0.03;

    Optional<Calibration> ofEquivalent(String origin, double millimetres) {
        return of(origin, "pinhole", millimetres / FILM_DIAGONAL * Math.hypot(width, height));
    }

    /** {@code degrees} is the field of view along the diagonal. */
    Optional<Calibration> ofDiagonal(String origin, boolean fisheye, double degrees) {
        double half = Math.toRadians(degrees) / 2;
        double focal = Math.hypot(width, height) / 2 / (fisheye ? half : Math.tan(half));
        return of(origin, fisheye ? "fisheye" : "pinhole", focal);
    }

    Optional<Calibration> of(String origin, String model, double focal) {
        double span = Math.max(width, height) / focal;
        if (!(span > MIN_SIDE_IN_FOCALS && span < MAX_SIDE_IN_FOCALS)) {
            return Optional.empty();
        }
        Calibration centred = Calibration.ofFieldOfView(width, height, 90);
        return Optional.of(new Calibration(
                origin,
                centred.with("model", model).with("fx", focal).with("fy", focal).values()));
    }

    /** Empty unless the pictures have the shape of a whole sphere. */
    Optional<Calibration> panorama(String origin) {
        return Math.abs(width - 2 * height) <= 2
                ? Optional.of(new Calibration(
                        origin, new TreeMap<>(Map.of("model", "equirectangular", "width", width, "height", height))))
                : Optional.empty();
    }
}
