package dev.loupe.formats;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.regex.Pattern;

/** A TUM RGB-D sequence has no calibration file, but its list of images names a camera whose numbers are published. */
@Part(name = "tum", doc = "The rgb.txt of a TUM RGB-D sequence: the published camera that its heading names.")
public final class TumCalibration extends CameraFormat {
    private static final Pattern CAMERA = Pattern.compile("rgbd_dataset_freiburg([123])");

    public TumCalibration() {
        super(file -> file.name().endsWith("rgb.txt"), "rgb.txt");
    }

    @Override
    void addCameras(TextFile file, CameraList cameras) {
        java.util.regex.Matcher camera = CAMERA.matcher(file.text());
        if (!camera.find()) {
            throw new InputException("there is no calibration, and " + file.name() + " names no published camera: give"
                    + " one with --camera FILE, make one with 'loupe calibrate', or use --fov DEGREES");
        }
        CalibrationBuilder lens = new CalibrationBuilder(file.name(), "pinhole").size(640, 480);
        switch (camera.group(1)) {
            case "1" -> lens.focal(517.3, 516.5, 318.6, 255.3).distortion(0.2624, -0.9531, -0.0054, 0.0026, 1.1633);
            case "2" -> lens.focal(520.9, 521.0, 325.1, 249.7).distortion(0.2312, -0.7849, -0.0033, -0.0001, 0.9172);
            default -> lens.focal(535.4, 539.2, 320.1, 247.6);
        }
        cameras.add(lens.notice(
                "the calibration is the one that TUM publishes for its camera Freiburg " + camera.group(1)));
    }
}
