package dev.loupe.formats;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.function.Function;

@Part(name = "openicc", doc = "OpenICC's camera JSON.")
final class OpenIccCalibration extends CameraFormat {

    private static final String RADIAL = "radial_distortion_";
    private static final String TANGENTIAL = "tangential_distortion_";

    OpenIccCalibration() {
        super(jsonWith("intrinsic_type"));
    }

    @Override
    void addCameras(TextFile file, CameraList cameras) {
        JsonNode root = Documents.json(file);
        Keys top = new Keys(file.name(), "", root);
        Keys keys = new Keys(file.name(), "intrinsics.", root.path("intrinsics"));
        double focal = keys.required("focal_length");
        double aspect = keys.or("aspect_ratio", 1);
        Function<String, CalibrationBuilder> plain = model -> top.sizedLens(model)
                .focal(focal, focal * aspect, keys.required("principal_pt_x"), keys.required("principal_pt_y"));
        String type = root.path("intrinsic_type").asText();
        CalibrationBuilder lens = switch (type) {
            case "PINHOLE", "PINHOLE_RADIAL_TANGENTIAL" ->
                plain.apply("pinhole")
                        .distortion(
                                keys.coefficients(RADIAL + 1, RADIAL + 2, TANGENTIAL + 1, TANGENTIAL + 2, RADIAL + 3));
            case "FISHEYE" ->
                plain.apply("fisheye").distortion(keys.coefficients(RADIAL + 1, RADIAL + 2, RADIAL + 3, RADIAL + 4));
            case "DOUBLE_SPHERE" ->
                plain.apply("double-sphere").with("xi", keys.required("xi")).with("alpha", keys.required("alpha"));
            case "EXTENDED_UNIFIED" ->
                RadialFit.extendedUnified(plain.apply("pinhole"), keys.required("alpha"), keys.required("beta"));
            // Its coefficient is for radii in pixels.
            case "DIVISION_UNDISTORTION" ->
                RadialFit.division(
                        plain.apply("pinhole"), keys.required("div_undist_distortion") * focal * focal * aspect);
            default ->
                throw keys.error(
                        "intrinsic_type '" + type
                                + "' is not supported; calibrate as PINHOLE,"
                                + " PINHOLE_RADIAL_TANGENTIAL, FISHEYE, DOUBLE_SPHERE, EXTENDED_UNIFIED or DIVISION_UNDISTORTION");
        };
        cameras.add(keys.allIn(lens.skew(keys.or("skew", 0))));
    }
}
