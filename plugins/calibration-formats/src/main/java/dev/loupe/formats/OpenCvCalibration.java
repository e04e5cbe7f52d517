package dev.loupe.formats;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.Map;

/** What OpenCV's samples and ROS write: a camera matrix and distortion coefficients under customary names. */
@Part(
        name = "opencv",
        doc = "OpenCV's YAML, XML or JSON, with one camera or a stereo pair, and ROS camera_info; Open3D's JSON.")
public final class OpenCvCalibration extends CameraFormat {
    private static final String MATRIX = "(camera_?matrix|intrinsic_?matrix|mtx|[KM])_?(\\d|left|right)?";
    private static final String OPEN3D = "intrinsic_matrix";
    private static final String DISTORTION = "(dist(ortion)?_?(coeffs?|coefs|coefficients)?|D)_?";
    private static final String MATRIX_KEY =
            "(?im)(^[\"']?" + MATRIX + "[\"']?\\h*:|[<\"]" + MATRIX + "(>| type_id|\"\\h*:))";

    public OpenCvCalibration() {
        super(textWith(MATRIX_KEY), "camera_info.yaml", "ost.yaml");
    }

    @Override
    void addCameras(TextFile file, CameraList cameras) {
        JsonNode whole = parse(file);
        // Open3D also writes its camera inside a pose or a list of them.
        JsonNode root = whole.findParents(OPEN3D).stream().findFirst().orElse(whole);
        root.forEachEntry((key, value) -> {
            if (key.matches("(?i)" + MATRIX) && (value.isContainerNode() || key.length() > 2)) {
                cameras.add(key, () -> lens(file.name(), root, key));
            }
        });
    }

    private static JsonNode parse(TextFile file) {
        if (file.text().contains("<opencv_storage")
                || file.text().stripLeading().startsWith("<")) {
            return StorageXml.parse(file);
        }
        return Documents.looksLikeJson(file) ? Documents.json(file) : Documents.yaml(file);
    }

    private static CalibrationBuilder lens(String file, JsonNode root, String key) {
        String suffix = key.replaceFirst("(?i)^" + MATRIX + "$", "$2");
        JsonNode given = under(root, DISTORTION + suffix);
        JsonNode list = Documents.entries(given);
        int promised = given.path("rows").asInt() * given.path("cols").asInt();
        double[] distortion = Documents.array(file, "the distortion", list, promised > 0 ? promised : list.size());
        double[] k = Documents.array(file, key, Documents.entries(root.path(key)), 9);
        boolean byColumn = key.equals(OPEN3D) && k[2] == 0 && k[5] == 0;
        double[] byRow = byColumn ? new double[] {k[0], k[3], k[6], k[1], k[4], k[7], k[2], k[5], k[8]} : k;
        CalibrationBuilder lens = ofItsModel(file, root, byRow, distortion.length);
        if (given.isMissingNode() && !byColumn) {
            refuseOtherDistortion(file, root, key);
            lens.notice(file + " has no distortion coefficients for " + key + ", so the lens is taken to have none");
        }
        return binned(file, root, sized(file, root, lens.distortion(distortion)));
    }

    /** Coefficients under a name that says neither their model nor their order. */
    private static void refuseOtherDistortion(String file, JsonNode root, String key) {
        root.forEachEntry((name, value) -> {
            boolean suspect = name.matches("(?i).*(dist|coef).*|kc|[kp]\\d")
                    && !name.matches("(?i).*distance.*|" + DISTORTION + "(\\d|left|right)");
            // A stereo file's K1 and P1 are matrices, not coefficients.
            boolean matrix = name.length() == 2 && !name.equals("kc") && !value.isValueNode();
            if (suspect
                    && !matrix
                    && Documents.entries(value).valueStream().anyMatch(entry -> entry.asDouble(0) != 0)) {
                throw new InputException(file + ": " + name + " seems to be the distortion of " + key
                        + ", in a form that is not read; list it under distortion_coefficients as k1, k2, p1, p2, k3");
            }
        });
    }

    /** ROS gives the lens for the whole sensor, of which the images show a region with binned pixels. */
    private static CalibrationBuilder binned(String file, JsonNode root, CalibrationBuilder lens) {
        Keys top = new Keys(file, "", root);
        Keys roi = new Keys(file, "roi.", root.path("roi"));
        if (roi.or("width", 0) != 0 || roi.or("height", 0) != 0) {
            lens.crop(roi.or("x_offset", 0), roi.or("y_offset", 0), roi.required("width"), roi.required("height"));
        }
        return lens.bin(top.or("binning_x", 1), top.or("binning_y", 1));
    }

    private static CalibrationBuilder ofItsModel(String file, JsonNode root, double[] k, int coefficients) {
        JsonNode flag = under(root, "fisheye(_model)?");
        String named = under(root, "distortion_?model").asText("").replace("\"", "");
        if (root.has("xi")) {
            JsonNode xi = Documents.entries(root.path("xi")).path(0);
            return CalibrationBuilder.ofMatrix(file, "unified", k).with("xi", Documents.number(file, "xi", xi));
        }
        if (flag.asInt() != 0 || named.matches("equidistant|fisheye|kannala_brandt")) {
            return CalibrationBuilder.ofMatrix(file, "fisheye", k);
        }
        if (!named.matches("|plumb_bob|rational_polynomial|radtan")) {
            throw new InputException(file + ": distortion_model '" + named
                    + "' is not supported; calibrate as plumb_bob, rational_polynomial or equidistant");
        }
        CalibrationBuilder lens = CalibrationBuilder.ofMatrix(file, "pinhole", k);
        if (coefficients == 4 && named.isEmpty() && flag.isMissingNode()) {
            lens.notice(file + ": four distortion coefficients are read as k1, k2, p1, p2."
                    + " If they are a fisheye's, add the entry fisheye_model with the value 1");
        }
        return lens;
    }

    private static CalibrationBuilder sized(String file, JsonNode root, CalibrationBuilder lens) {
        JsonNode both = under(root, "image_?size|(camera_?)?resolution");
        JsonNode width = under(root, "(image_?)?width");
        JsonNode height = under(root, "(image_?)?height");
        if (!width.isMissingNode() || !height.isMissingNode()) {
            return lens.size(Documents.number(file, "the width", width), Documents.number(file, "the height", height));
        }
        if (!both.isMissingNode()) {
            double[] size = Documents.array(file, "the image size", Documents.entries(both), 2);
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
}
