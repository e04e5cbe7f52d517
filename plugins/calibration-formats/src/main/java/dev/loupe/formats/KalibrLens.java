package dev.loupe.formats;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.input.InputException;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One camera in the keys that Kalibr and EuRoC share. */
final class KalibrLens {
    private KalibrLens() {}

    /** {@code where} names the camera in messages; the two formats differ in the {@code distortionKey}. */
    static CalibrationBuilder read(String where, JsonNode yaml, String distortionKey) {
        String projection = yaml.path("camera_model").asText("");
        String distortion = yaml.path("distortion_model").asText("").replace("radial-tangential", "radtan");
        List<String> model = switch (projection + " " + distortion) {
            case "pinhole radtan", "pinhole none" -> List.of("pinhole");
            case "pinhole equidistant" -> List.of("fisheye");
            case "omni radtan", "omni none" -> List.of("unified", "xi");
            case "pinhole fov" -> List.of("fov");
            case "ds none" -> List.of("double-sphere", "xi", "alpha");
            case "eucm none" -> List.of("pinhole", "alpha", "beta");
            default ->
                throw new InputException(
                        where + ": camera_model '" + projection + "' with distortion_model '" + distortion
                                + "' is not supported; calibrate as pinhole with radtan, equidistant or fov, omni with radtan, eucm or ds");
        };
        List<String> keys = Stream.concat(model.stream().skip(1), Stream.of("fx", "fy", "cx", "cy"))
                .toList();
        double[] intrinsics = Documents.array(where, "intrinsics", yaml.path("intrinsics"), keys.size());
        double[] resolution = Documents.array(where, "resolution", yaml.path("resolution"), 2);
        CalibrationBuilder lens = new CalibrationBuilder(where, model.get(0)).size(resolution[0], resolution[1]);
        IntStream.range(0, keys.size()).forEach(i -> lens.with(keys.get(i), intrinsics[i]));
        JsonNode given = yaml.path(distortionKey);
        if (distortion.equals("none")) {
            if (given.valueStream().anyMatch(value -> value.asDouble(1) != 0)) {
                throw new InputException(
                        where + ": distortion_model is none, but " + distortionKey + " are not 0; name their model");
            }
            return projection.equals("eucm") ? RadialFit.extendedUnified(lens, intrinsics[0], intrinsics[1]) : lens;
        }
        return distortion.equals("fov")
                ? lens.with("omega", Documents.array(where, distortionKey, given, 1)[0])
                : lens.distortion(Documents.array(where, distortionKey, given, 4));
    }
}
