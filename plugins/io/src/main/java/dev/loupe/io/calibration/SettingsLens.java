package dev.loupe.io.calibration;

import dev.loupe.api.input.InputException;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * One camera in the keys that ORB-SLAM and stella_vslam share.
 *
 * @param prefix what the keys start with, for messages
 */
record SettingsLens(String file, String prefix, Function<String, Optional<Double>> numbers) {
    Lens read(String type) {
        Lens lens = switch (type.toLowerCase(Locale.ROOT).replaceAll("[\"']", "")) {
            case "pinhole", "perspective", "rectified" -> focal("pinhole", "k1", "k2", "p1", "p2", "k3");
            case "kannalabrandt8", "fisheye" -> focal("fisheye", "k1", "k2", "k3", "k4");
            case "equirectangular" -> new Lens("equirectangular");
            default ->
                throw new InputException(file + ": the camera model " + type
                        + " is not supported; calibrate as a pinhole, a fisheye or equirectangular");
        };
        numbers.apply("width").or(() -> numbers.apply("cols")).ifPresent(width -> lens.with("width", width));
        numbers.apply("height").or(() -> numbers.apply("rows")).ifPresent(height -> lens.with("height", height));
        return lens;
    }

    private Lens focal(String model, String... distortionKeys) {
        return new Lens(model)
                .focal(required("fx"), required("fy"), required("cx"), required("cy"))
                .distortion(Stream.of(distortionKeys)
                        .mapToDouble(key -> numbers.apply(key).orElse(0.0))
                        .toArray());
    }

    private double required(String key) {
        return numbers.apply(key).orElseThrow(() -> new InputException(file + ": " + prefix + key + " is missing"));
    }
}
