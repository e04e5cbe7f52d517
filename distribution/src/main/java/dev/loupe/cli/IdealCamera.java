package dev.loupe.cli;

import dev.loupe.api.input.Calibration;
import java.util.Map;
import java.util.TreeMap;

/** A pinhole camera with square pixels, no distortion, and its principal point in the middle. */
final class IdealCamera {
    private IdealCamera() {}

    static Calibration of(int width, int height, double horizontalDegrees) {
        double focal = width / 2.0 / Math.tan(Math.toRadians(horizontalDegrees) / 2);
        return new Calibration(
                "--fov",
                new TreeMap<>(Map.of(
                        "model",
                        "pinhole",
                        "width",
                        width,
                        "height",
                        height,
                        "fx",
                        focal,
                        "fy",
                        focal,
                        "cx",
                        (width - 1) / 2.0,
                        "cy",
                        (height - 1) / 2.0)));
    }
}
