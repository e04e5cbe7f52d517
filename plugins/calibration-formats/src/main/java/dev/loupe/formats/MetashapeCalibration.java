package dev.loupe.formats;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.Optional;

/** One camera as Agisoft Metashape saves it. Its principal point counts from the middle of the image. */
@Part(name = "metashape", doc = "Agisoft Metashape's calibration XML.")
public final class MetashapeCalibration implements CalibrationFormat {

    @Override
    public Optional<Calibration> read(TextFile file) {
        if (!file.text().contains("<calibration>") || file.text().contains("<opencv_storage")) {
            return Optional.empty();
        }
        JsonNode root = StorageXml.parse(file);
        String name = file.name();
        Keys keys = new Keys(name, "", root);
        String projection = root.path("projection").asText("frame");
        double width = keys.required("width");
        double height = keys.required("height");
        if (projection.equals("spherical")) {
            return Optional.of(new CalibrationBuilder(name, "equirectangular")
                    .size(width, height)
                    .build());
        }
        if (!projection.matches("frame|(equidistant_)?fisheye")) {
            throw new InputException(name + ": the projection '" + projection
                    + "' is not supported; these are: frame, fisheye, spherical");
        }
        boolean frame = projection.equals("frame");
        double f = keys.required("f");
        CalibrationBuilder lens = new CalibrationBuilder(name, frame ? "pinhole" : "fisheye")
                .size(width, height)
                .focal(f + keys.or("b1", 0), f, width / 2 + keys.or("cx", 0), height / 2 + keys.or("cy", 0))
                .fromCorner();
        lens.neglect("the skew b2", Math.abs(keys.or("b2", 0)) * height / 2 / f);
        if (frame) {
            // Its p1 and p2 are OpenCV's p2 and p1.
            RadialFit.neglectEighthPower(
                    lens.distortion(keys.coefficients("k1", "k2", "p2", "p1", "k3")), keys.or("k4", 0));
        } else {
            double reach = Math.min(RadialFit.reach(lens), Math.PI / 2);
            lens.distortion(keys.coefficients("k1", "k2", "k3", "k4"))
                    .neglect(
                            "a fisheye's p1 and p2",
                            3 * f * Math.hypot(keys.or("p1", 0), keys.or("p2", 0)) * reach * reach);
        }
        return Optional.of(keys.allIn(lens).build());
    }
}
