package dev.loupe.formats;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** The lenses of a transforms.json: one for all frames, or one in each. */
@Part(name = "nerfstudio", doc = "The transforms.json of nerfstudio and Instant NGP.")
public final class NerfstudioCalibration extends CameraFormat {
    public NerfstudioCalibration() {
        super(jsonWith("fl_x|camera_angle_x"));
    }

    @Override
    void addCameras(TextFile file, CameraList cameras) {
        if (!(Documents.json(file) instanceof ObjectNode root)) {
            return;
        }
        JsonNode frames = root.path("frames");
        root.remove("frames");
        Set<Map<String, Object>> distinct = new HashSet<>();
        for (JsonNode frame : frames.isEmpty() ? List.<JsonNode>of(root) : frames) {
            ObjectNode merged = root.objectNode().setAll(root);
            frame.forEachEntry(merged::set);
            CalibrationBuilder lens = lens(file.name(), merged);
            if (distinct.add(lens.build().values())) {
                cameras.add(Integer.toString(distinct.size()), () -> lens);
            }
        }
    }

    private static CalibrationBuilder lens(String file, ObjectNode json) {
        if (json.has("distortion_params")) {
            double[] listed = Documents.array(file, "distortion_params", json.remove("distortion_params"), 6);
            List<String> names = List.of("k1", "k2", "k3", "k4", "p1", "p2");
            IntStream.range(0, 6).forEach(i -> json.put(names.get(i), listed[i]));
        }
        Keys keys = new Keys(file, "", json);
        double width = keys.required("w");
        double height = keys.required("h");
        String model =
                json.path("camera_model").asText(json.path("is_fisheye").asBoolean() ? "OPENCV_FISHEYE" : "OPENCV");
        if (model.equals("EQUIRECTANGULAR")) {
            return keys.lens("equirectangular").size(width, height);
        }
        boolean fisheye = model.equals("OPENCV_FISHEYE");
        if (!fisheye && !model.matches("OPENCV|(SIMPLE_)?(PINHOLE|RADIAL)")) {
            throw keys.error("camera_model '" + model
                    + "' is not supported; these are: OPENCV, PINHOLE, RADIAL, OPENCV_FISHEYE, EQUIRECTANGULAR");
        }
        double fx =
                keys.has("fl_x") ? keys.required("fl_x") : width / 2 / Math.tan(keys.required("camera_angle_x") / 2);
        double fy = keys.has("camera_angle_y") ? height / 2 / Math.tan(keys.required("camera_angle_y") / 2) : fx;
        CalibrationBuilder lens = keys.lens(fisheye ? "fisheye" : "pinhole")
                .size(width, height)
                .focal(fx, keys.or("fl_y", fy), keys.or("cx", width / 2), keys.or("cy", height / 2))
                .fromCorner();
        if (fisheye) {
            return keys.allIn(lens.distortion(keys.coefficients("k1", "k2", "k3", "k4")));
        }
        lens.distortion(keys.coefficients("k1", "k2", "p1", "p2", "k3"));
        return keys.allIn(RadialFit.neglectEighthPower(lens, keys.or("k4", 0)));
    }
}
