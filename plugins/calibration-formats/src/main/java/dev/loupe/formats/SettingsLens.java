package dev.loupe.formats;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** One camera in the keys that ORB-SLAM and stella_vslam share. */
final class SettingsLens {
    private SettingsLens() {}

    static CalibrationBuilder read(String type, Keys keys) {
        CalibrationBuilder lens = switch (type.toLowerCase(Locale.ROOT).replaceAll("[\"']", "")) {
            case "pinhole", "perspective", "rectified" -> focal("pinhole", keys).distortion(keys.radialTangential(5));
            case "kannalabrandt8", "fisheye" ->
                focal("fisheye", keys).distortion(keys.coefficients("k1", "k2", "k3", "k4"));
            case "equirectangular" -> keys.lens("equirectangular");
            default ->
                throw keys.error("the camera model " + type
                        + " is not supported; calibrate as a pinhole, a fisheye or equirectangular");
        };
        return keys.allIn(sized(lens, keys));
    }

    /** A stereo pair's raw lens. {@code entry} finds its K and its D, and {@code label} formats their names. */
    static CalibrationBuilder raw(
            String file, String model, String label, Function<String, JsonNode> entry, Keys size) {
        JsonNode distortion = entry.apply("D");
        CalibrationBuilder lens = CalibrationBuilder.ofMatrix(
                file, model, Documents.array(file, label.formatted("K"), entry.apply("K"), 9));
        lens.distortion(Documents.array(file, label.formatted("D"), distortion, Math.max(4, distortion.size())));
        return sized(lens, size);
    }

    private static CalibrationBuilder sized(CalibrationBuilder lens, Keys keys) {
        Stream.of("cols", "width").filter(keys::has).forEach(key -> lens.with("width", keys.required(key)));
        Stream.of("rows", "height").filter(keys::has).forEach(key -> lens.with("height", keys.required(key)));
        return lens;
    }

    /** These tools are fed raw frames and rectify them themselves, so the raw lens is the one that fits the footage. */
    static String rawNotice(String file, String rawKey) {
        return file + " is for a stereo pair, and its first camera is the raw lens " + rawKey
                + ". For frames that are already rectified, give " + file + "#rectified";
    }

    private static CalibrationBuilder focal(String model, Keys keys) {
        return keys.focal(keys.lens(model), "fx", "fy", "cx", "cy");
    }
}
