package dev.loupe.formats;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Part;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.Arrays;
import java.util.List;

/**
 * A Ladybug head, for its raw images. Each camera's {@code DistortedSpline} maps a raw pixel to the rectified image,
 * whose focal lengths and centre are shares of the image's size.
 */
@Part(name = "ladybug", doc = "A Ladybug's .cal file, for its raw images.")
public final class LadybugCalibration extends CameraFormat {

    /** The head's x points ahead, its y left and its z up. */
    private static final Pose RIG_FROM_HEAD = new Pose(Rotation.ofMatrix(0, -1, 0, 0, 0, -1, 1, 0, 0), Vec3.ZERO);

    public LadybugCalibration() {
        super(textWith("(?m)^[\\h\"]*BeginCamera\\b"));
    }

    @Override
    void addCameras(TextFile file, CameraList cameras) {
        List<TextFile.Line> lines = file.lines();
        double[] size = lines.stream()
                .filter(line -> line.fields().get(0).equals("Resolution"))
                .map(line -> line.afterWord().numbers())
                .filter(numbers -> numbers.length == 2)
                .findFirst()
                .orElseThrow(() -> new InputException(file.name() + ": 'Resolution WIDTH HEIGHT' is missing"));
        List<LadybugBlock> warps = LadybugBlock.all(lines, "Warp");
        for (LadybugBlock camera : LadybugBlock.all(lines, "Camera")) {
            CalibrationBuilder lens = new CalibrationBuilder(file.name(), "spline").size(size[0], size[1]);
            addSurface(lens, camera, warps, 0);
            addSurface(lens, camera, warps, 1);
            cameras.add("cam" + camera.id(), () -> lens, RIG_FROM_HEAD.times(headFromCamera(camera)));
        }
    }

    /** Shifting and scaling a B-spline's coefficients does the same to its values. */
    private static void addSurface(CalibrationBuilder lens, LadybugBlock camera, List<LadybugBlock> warps, int axis) {
        int id = (int) camera.numbers("DistortedSpline", 2)[axis];
        LadybugBlock warp = warps.stream()
                .filter(block -> block.id() == id)
                .findFirst()
                .orElseThrow(
                        () -> camera.begin().error("this camera's warp " + id + " is missing: is the file cut short?"));
        double focal = camera.numbers("focalLength", 2)[axis];
        double centre = camera.numbers("Center", 5)[3 + axis];
        String name = axis == 0 ? "x" : "y";
        double[] coefficients = warp.numbers("Coefs");
        Arrays.setAll(coefficients, i -> (coefficients[i] - centre) / focal);
        lens.with(name + "KnotsAcross", warp.numbers("KnotsX"))
                .with(name + "KnotsDown", warp.numbers("KnotsY"))
                .with(name + "Coefficients", coefficients);
    }

    private static Pose headFromCamera(LadybugBlock camera) {
        double[] pose = camera.numbers("CamToLadybugEulerZYX", 6);
        Rotation yawAndPitch = Rotation.exp(new Vec3(0, 0, pose[2])).times(Rotation.exp(new Vec3(0, pose[1], 0)));
        return new Pose(yawAndPitch.times(Rotation.exp(new Vec3(pose[0], 0, 0))), Vec3.at(pose, 1));
    }
}
