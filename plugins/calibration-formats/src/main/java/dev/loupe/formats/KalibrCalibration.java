package dev.loupe.formats;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Part;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Kalibr's chain of cameras. The rig's frame is that of the first. */
@Part(name = "kalibr", doc = "Kalibr's camchain.yaml, with one camera or a rig.")
public final class KalibrCalibration extends CameraFormat {
    private static final double MAX_MISMATCH_RADIANS = Math.toRadians(2);

    public KalibrCalibration() {
        super(yamlWith("cam0"), "camchain.yaml");
    }

    @Override
    void addCameras(TextFile file, CameraList cameras) {
        JsonNode yaml = Documents.yaml(file);
        long count = yaml.propertyStream()
                .filter(entry -> entry.getKey().matches("cam\\d+"))
                .count();
        Pose rigFromCamera = Pose.IDENTITY;
        List<String> doubted = new ArrayList<>();
        for (int i = 0; i < Math.max(1, count); i++) {
            String where = file.name() + ", cam" + i;
            JsonNode camera = yaml.path("cam" + i);
            if (!camera.isObject()) {
                throw new InputException(where + ": missing, and the chain needs every camera from cam0 on");
            }
            if (i > 0) {
                rigFromCamera = rigFromCamera.times(
                        transform(where, camera, "T_cn_cnm1").inverse());
            }
            if (camera.has("T_cam_imu") && yaml.path("cam0").has("T_cam_imu")) {
                Pose roundTrip = rigFromCamera
                        .times(transform(where, camera, "T_cam_imu"))
                        .times(transform(where, yaml.path("cam0"), "T_cam_imu").inverse());
                if (roundTrip.rotation().angle() > MAX_MISMATCH_RADIANS) {
                    doubted.add("cam" + i);
                }
            }
            cameras.add("cam" + i, () -> lens(where, camera, "distortion_coeffs"), rigFromCamera);
        }
        if (!doubted.isEmpty()) {
            cameras.notice(
                    file.name() + ": T_cn_cnm1 and T_cam_imu disagree on the orientation of "
                            + String.join(", ", doubted)
                            + ". A rig follows T_cn_cnm1; if that is the wrong one, print the file with 'loupe camera' and correct the result");
        }
    }

    /** EuRoC has the same keys, apart from the {@code distortionKey}. {@code where} names the camera in messages. */
    static CalibrationBuilder lens(String where, JsonNode yaml, String distortionKey) {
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
                throw new InputException(where + ": camera_model '" + projection + "' with distortion_model '"
                        + distortion + "' is not supported; calibrate as pinhole with radtan, equidistant or fov,"
                        + " omni with radtan, eucm or ds");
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

    private static Pose transform(String where, JsonNode camera, String key) {
        double[] rotation = new double[9];
        double[] translation = new double[3];
        for (int row = 0; row < 3; row++) {
            double[] numbers = Documents.array(
                    where, "each row of " + key, camera.path(key).path(row), 4);
            System.arraycopy(numbers, 0, rotation, 3 * row, 3);
            translation[row] = numbers[3];
        }
        double[] nearest = Rotation.nearest(rotation).matrix();
        if (IntStream.range(0, 9).anyMatch(i -> !(Math.abs(nearest[i] - rotation[i]) < 0.01))) {
            throw new InputException(where + ": the first three columns of " + key + " are no rotation");
        }
        return new Pose(Rotation.ofMatrix(nearest), Vec3.at(translation, 0));
    }
}
