package dev.loupe.formats;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.Locale;

@Part(name = "vins", doc = "The camera YAML of VINS-Mono, VINS-Fusion and camodocal.")
final class VinsCalibration extends CameraFormat {
    VinsCalibration() {
        super(yamlWith("projection_parameters|poly_parameters|cam0_calib"));
    }

    @Override
    void addCameras(TextFile file, CameraList cameras) {
        JsonNode yaml = Documents.yaml(file);
        if (yaml.has("cam0_calib") && !yaml.has("model_type")) {
            throw new InputException(file.name() + " holds no lens, but names the file that does: give "
                    + yaml.path("cam0_calib").asText());
        }
        ObjectNode all = JsonNodeFactory.instance.objectNode();
        yaml.propertyStream()
                .filter(entry -> entry.getKey().matches("(projection|distortion|mirror|poly|affine)_parameters"))
                .forEach(section -> section.getValue().forEachEntry(all::set));
        Keys keys = new Keys(file.name(), "", all);
        Keys top = new Keys(file.name(), "", yaml);
        CalibrationBuilder lens = keys.allIn(lens(yaml.path("model_type").asText("MEI"), keys, top));
        if (yaml.path("fisheye").asInt() != 0) {
            lens.notice(file.name()
                    + ": its entry 'fisheye' asks for a mask, which is not applied; give the image with --mask");
        }
        cameras.add(lens);
    }

    private static CalibrationBuilder lens(String type, Keys keys, Keys top) {

        return switch (type.toUpperCase(Locale.ROOT)) {
            case "PINHOLE", "PINHOLE_FULL" ->
                keys.focal(top.sizedLens("pinhole"), "fx", "fy", "cx", "cy").distortion(keys.radialTangential(4));
            case "MEI" ->
                keys.focal(top.sizedLens("unified"), "gamma1", "gamma2", "u0", "v0")
                        .with("xi", keys.required("xi"))
                        .distortion(keys.radialTangential(4));
            case "KANNALA_BRANDT" ->
                keys.focal(top.sizedLens("fisheye"), "mu", "mv", "u0", "v0")
                        .distortion(keys.coefficients("k2", "k3", "k4", "k5"));
            case "SCARAMUZZA" ->
                RadialFit.scaramuzza(
                        top.sizedLens("fisheye")
                                .focal(keys.required("ac"), 1, keys.required("cx"), keys.required("cy")),
                        keys.coefficients("p0", "p1", "p2", "p3", "p4"),
                        keys.required("ad") + keys.required("ae"));
            default ->
                throw keys.error("model_type " + type
                        + " is not supported; these are: PINHOLE, PINHOLE_FULL, MEI, KANNALA_BRANDT, SCARAMUZZA");
        };
    }
}
