package dev.loupe.formats;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.Optional;
import java.util.function.Function;

/** The camera that OpenImuCameraCalibrator writes. */
@Part(name = "openicc", doc = "OpenICC's camera JSON.")
public final class OpenIccCalibration implements CalibrationFormat {

    private static final String RADIAL = "radial_distortion_";
    private static final String TANGENTIAL = "tangential_distortion_";

    @Override
    public Optional<Calibration> read(TextFile file) {
        if (!file.text().contains("\"intrinsic_type\"") || !Documents.looksLikeJson(file)) {
            return Optional.empty();
        }
        JsonNode root = Documents.json(file);
        String name = file.name();
        Keys top = new Keys(name, "", root);
        Keys keys = new Keys(name, "intrinsics.", root.path("intrinsics"));
        double focal = keys.required("focal_length");
        double aspect = keys.or("aspect_ratio", 1);
        Function<String, CalibrationBuilder> plain = model -> new CalibrationBuilder(name, model)
                .size(top.required("image_width"), top.required("image_height"))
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
                RadialFit.extendedUnified(name, plain.apply("pinhole"), keys.required("alpha"), keys.required("beta"));
            // Its coefficient is for radii in pixels.
            case "DIVISION_UNDISTORTION" ->
                RadialFit.division(
                        name, plain.apply("pinhole"), keys.required("div_undist_distortion") * focal * focal * aspect);
            default ->
                throw new InputException(
                        name + ": intrinsic_type '" + type
                                + "' is not supported; calibrate as PINHOLE, PINHOLE_RADIAL_TANGENTIAL, FISHEYE, DOUBLE_SPHERE, EXTENDED_UNIFIED or DIVISION_UNDISTORTION");
        };
        return Optional.of(keys.allIn(lens.skew(keys.or("skew", 0))).build());
    }
}
