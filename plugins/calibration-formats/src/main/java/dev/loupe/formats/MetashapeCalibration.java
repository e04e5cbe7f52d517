package dev.loupe.formats;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import dev.loupe.toolkit.calibration.CalibrationBuilder;

/** One camera as Agisoft Metashape saves it. Its principal point counts from the middle of the image. */
@Part(name = "metashape", doc = "Agisoft Metashape's calibration XML.")
public final class MetashapeCalibration extends CameraFormat {
    public MetashapeCalibration() {
        super(textWith("<calibration>").and(textWith("<opencv_storage").negate()));
    }

    @Override
    void addCameras(TextFile file, CameraList cameras) {
        JsonNode root = StorageXml.parse(file);
        Keys keys = new Keys(file.name(), "", root);
        String projection = root.path("projection").asText("frame");
        double width = keys.required("width");
        double height = keys.required("height");
        if (projection.equals("spherical")) {
            cameras.add(keys.lens("equirectangular").size(width, height));
            return;
        }
        if (!projection.matches("frame|(equidistant_)?fisheye")) {
            throw keys.error(
                    "the projection '" + projection + "' is not supported; these are: frame, fisheye, spherical");
        }
        boolean frame = projection.equals("frame");
        double f = keys.required("f");
        CalibrationBuilder lens = keys.lens(frame ? "pinhole" : "fisheye")
                .size(width, height)
                .focal(f + keys.or("b1", 0), f, width / 2 + keys.or("cx", 0), height / 2 + keys.or("cy", 0))
                .fromCorner();
        lens.neglect("the skew b2", Math.abs(keys.or("b2", 0)) * height / 2 / f);
        if (frame) {
            // Its p1 and p2 are OpenCV's p2 and p1.
            lens.distortion(keys.coefficients("k1", "k2", "p2", "p1", "k3"));
            RadialFit.neglectEighthPower(lens, keys.or("k4", 0));
        } else {
            double reach = Math.min(RadialFit.reach(lens), Math.PI / 2);
            double pixels = 3 * f * Math.hypot(keys.or("p1", 0), keys.or("p2", 0)) * reach * reach;
            lens.distortion(keys.coefficients("k1", "k2", "k3", "k4")).neglect("a fisheye's p1 and p2", pixels);
        }
        cameras.add(keys.allIn(lens));
    }
}
