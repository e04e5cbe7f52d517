package dev.loupe.io.calibration;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.input.InputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One camera in the keys that Kalibr and EuRoC share. */
final class KalibrLens {
    private KalibrLens() {}

    /** {@code where} names the camera in messages; the two formats differ in the {@code distortionKey}. */
    static Map<String, Object> read(String where, JsonNode yaml, String distortionKey) {
        String projection = yaml.path("camera_model").asText("");
        String distortion = yaml.path("distortion_model").asText("").replace("radial-tangential", "radtan");
        List<String> model = switch (projection + " " + distortion) {
            case "pinhole radtan", "pinhole none" -> List.of("pinhole");
            case "pinhole equidistant" -> List.of("fisheye");
            case "omni radtan", "omni none" -> List.of("unified", "xi");
            case "pinhole fov" -> List.of("fov");
            case "ds none" -> List.of("double-sphere", "xi", "alpha");
            default ->
                throw new InputException(
                        where + ": camera_model '" + projection + "' with distortion_model '" + distortion
                                + "' is not supported; calibrate as pinhole with radtan, equidistant or fov, omni with radtan, or ds");
        };
        List<String> keys = Stream.concat(model.stream().skip(1), Stream.of("fx", "fy", "cx", "cy"))
                .toList();
        List<Double> intrinsics = Documents.numbers(where, "intrinsics", yaml.path("intrinsics"), keys.size());
        List<Double> resolution = Documents.numbers(where, "resolution", yaml.path("resolution"), 2);
        Map<String, Object> values = new LinkedHashMap<>();
        values.put("model", model.get(0));
        values.put("width", resolution.get(0));
        values.put("height", resolution.get(1));
        IntStream.range(0, keys.size()).forEach(i -> values.put(keys.get(i), intrinsics.get(i)));
        if (distortion.equals("fov")) {
            values.put(
                    "omega",
                    Documents.numbers(where, distortionKey, yaml.path(distortionKey), 1)
                            .get(0));
        } else if (!distortion.equals("none")) {
            values.put("distortion", Documents.numbers(where, distortionKey, yaml.path(distortionKey), 4));
        }
        return values;
    }
}
