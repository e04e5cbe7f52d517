package dev.loupe.io.calibration;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** What OpenCV's samples and ROS write: a camera matrix and distortion coefficients under customary names. */
@Part(name = "opencv", doc = "OpenCV's YAML, XML or JSON, with one camera or a stereo pair, and ROS camera_info.")
public final class OpenCvCalibration implements CalibrationFormat {
    private static final String MATRIX = "(camera_?matrix|intrinsic_?matrix|mtx|[KM])_?(\\d|left|right)?";
    private static final String DISTORTION = "(dist(ortion)?_?(coeffs?|coefs|coefficients)?|D)_?";
    private static final Pattern MATRIX_KEY =
            Pattern.compile("(?im)(^[\"']?" + MATRIX + "[\"']?\\h*:|[<\"]" + MATRIX + "(>| type_id|\"\\h*:))");

    public OpenCvCalibration() {}

    @Override
    public Optional<Calibration> read(TextFile file) {
        if (!MATRIX_KEY.matcher(file.text()).find()) {
            return Optional.empty();
        }
        JsonNode root = parse(file);
        CameraList cameras = new CameraList();
        List<String> notices = new ArrayList<>();
        root.propertyStream()
                .map(Map.Entry::getKey)
                .filter(key -> key.matches("(?i)" + MATRIX))
                .forEach(key ->
                        cameras.add(key, lens(file.name(), root, key, notices).values()));
        return cameras.found(file, notices);
    }

    private static JsonNode parse(TextFile file) {
        if (file.text().contains("<opencv_storage")) {
            return StorageXml.parse(file);
        }
        return Documents.looksLikeJson(file) ? Documents.json(file) : Documents.yaml(file);
    }

    private static Lens lens(String file, JsonNode root, String key, List<String> notices) {
        String suffix = key.replaceFirst("(?i)^" + MATRIX + "$", "$2");
        JsonNode given = under(root, DISTORTION + suffix);
        JsonNode list = entries(given);
        int promised = given.path("rows").asInt() * given.path("cols").asInt();
        double[] distortion = numbers(file, "the distortion", list, promised > 0 ? promised : list.size());
        String model = model(file, root, distortion.length, notices);
        Lens lens = Lens.ofMatrix(file, model, numbers(file, key, entries(root.path(key)), 9));
        if (model.equals("unified")) {
            JsonNode xi = entries(root.path("xi"));
            lens.with("xi", Documents.number(file, "xi", xi.path(0)));
        }
        if (given.isMissingNode()) {
            notices.add(file + " has no distortion coefficients for " + key + ", so the lens is taken to have none");
        } else if (Arrays.stream(distortion).skip(8).anyMatch(value -> value != 0)) {
            throw new InputException(file + ": the distortion has " + distortion.length
                    + " numbers. Thin-prism and tilt terms are not supported, and a decimal comma must be a point");
        }
        return sized(file, root, lens.distortion(Arrays.copyOf(distortion, Math.min(8, distortion.length))));
    }

    private static String model(String file, JsonNode root, int coefficients, List<String> notices) {
        JsonNode flag = under(root, "fisheye(_model)?");
        String named = under(root, "distortion_?model").asText("").replace("\"", "");
        if (root.has("xi")) {
            return "unified";
        }
        if (flag.asInt() != 0 || named.matches("equidistant|fisheye|kannala_brandt")) {
            return "fisheye";
        }
        if (!named.matches("|plumb_bob|rational_polynomial|radtan")) {
            throw new InputException(file + ": distortion_model '" + named
                    + "' is not supported; calibrate as plumb_bob, rational_polynomial or equidistant");
        }
        if (coefficients == 4 && named.isEmpty() && flag.isMissingNode()) {
            notices.add(file + ": four distortion coefficients are read as k1, k2, p1, p2."
                    + " If they are a fisheye's, add the entry fisheye_model with the value 1");
        }
        return "pinhole";
    }

    private static Lens sized(String file, JsonNode root, Lens lens) {
        JsonNode both = under(root, "image_?size|(camera_?)?resolution");
        JsonNode width = under(root, "(image_?)?width");
        JsonNode height = under(root, "(image_?)?height");
        if (!width.isMissingNode() || !height.isMissingNode()) {
            return lens.size(Documents.number(file, "the width", width), Documents.number(file, "the height", height));
        }
        if (!both.isMissingNode()) {
            double[] size = numbers(file, "the image size", entries(both), 2);
            return lens.size(size[0], size[1]);
        }
        return lens;
    }

    private static JsonNode under(JsonNode root, String keyPattern) {
        return root.propertyStream()
                .filter(entry -> entry.getKey().matches("(?i)" + keyPattern))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(root.path(-1));
    }

    /** The numbers of a matrix that has a {@code data} list, or is a list of numbers or of rows. */
    private static JsonNode entries(JsonNode matrix) {
        ArrayNode flat = JsonNodeFactory.instance.arrayNode();
        JsonNode data = matrix.has("data") ? matrix.get("data") : matrix;
        if (data.isArray()) {
            data.forEach(item -> flat.addAll((ArrayNode) entries(item)));
        } else if (!data.isMissingNode()) {
            flat.add(data);
        }
        return flat;
    }

    private static double[] numbers(String file, String what, JsonNode list, int count) {
        return Documents.numbers(file, what, list, count).stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    @Override
    public List<String> usualNames() {
        return List.of("camera_info.yaml", "ost.yaml");
    }
}
