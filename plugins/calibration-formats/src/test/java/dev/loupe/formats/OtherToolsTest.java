package dev.loupe.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.testkit.Mutations;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.features2d.ORB;

/** Each file has a lens whose numbers are told apart: fx 500, fy 510, cx 320 and cy 240 where the tool allows. */
class OtherToolsTest {
    private static final String ORB = "Camera.fx: 500\nCamera.fy: 510\nCamera.cx: 320\nCamera.cy: 240\n";
    private static final String RAW = "[500, 0, 320, 0, 510, 240, 0, 0, 1]";
    private static final String RECTIFIED =
            "Camera.fx: 9\nCamera.fy: 9\nCamera.cx: 9\nCamera.cy: 9\nCamera.width: 640\nCamera.height: 480\n";
    private static final String STEREO =
            RECTIFIED + "LEFT.D: !!opencv-matrix\n rows: 1\n data:[1, 2,\n 3, 4, 5]\nLEFT.K:\n dt: d\n data: " + RAW;
    private static final String VINS = "%YAML:1.0\n---\nimage_width: 640\nimage_height: 480\nmodel_type: ";
    private static final String GYROFLOW =
            "{\"calib_dimension\": {\"w\": 640, \"h\": 480}, \"digital_lens\": null, \"input_horizontal_stretch\": 1.0,"
                    + " \"fisheye_params\": {\"camera_matrix\": [[500, 0, 320], [0, 510, 240], [0, 0, 1]], \"distortion_coeffs\": [1, 2, 3, 4]}}";
    private static final String OPENICC =
            "{\"image_width\": 640, \"image_height\": 480, \"intrinsic_type\": \"FISHEYE\", \"intrinsics\": {\"focal_length\": 500,"
                    + " \"aspect_ratio\": 1.02, \"principal_pt_x\": 320, \"principal_pt_y\": 240, \"radial_distortion_2\": 2}}";
    private static final String METASHAPE =
            "<calibration><projection>frame</projection><width>640</width><height>480</height><f>510</f><b1>-10</b1>"
                    + "<cx>0.5</cx><cy>0.5</cy><k1>1</k1><k3>5</k3><p1>4</p1><p2>3</p2></calibration>";
    private static final String NERF =
            "\"w\": 640, \"h\": 480, \"fl_x\": 500, \"fl_y\": 510, \"cx\": 320.5, \"cy\": 240.5, \"k1\": 1, \"k2\": 2";
    private static final String OCAM = "# a\n3 -300 0 0.001\n# b\n3 470 290 1\n240 320\n1.001 0 0\n480 640\n";

    private static final Map<String, String> FORMS = new TreeMap<>(Map.ofEntries(
            Map.entry(ORB + "Camera.k1: 1\nCamera.k4: 6\nCamera.k6: 8", "pinhole 500 510 320 240 1 0 0 0 0 6 0 8"),
            Map.entry(STEREO, "pinhole 640 480 500 510 320 240 1 2 3 4 5"),
            Map.entry(
                    "Camera:\n model: perspective\n cols: 640\n rows: 480\nStereoRectifier:\n model: fisheye\n D_left: [1, 2, 3, 4]\n K_left: "
                            + RAW,
                    "fisheye 640 480 500 510 320 240 1 2 3 4"),
            Map.entry(
                    "width: 2000\nheight: 1000\nK: [1000, 0, 740.5, 0, 1020, 500.5, 0, 0, 1]\nD: [1, 2, 3, 4, 5]\nbinning_x: 2\nbinning_y: 2\n"
                            + "roi: {x_offset: 100, y_offset: 20, width: 1280, height: 960}",
                    "pinhole 640 480 500 510 320 240 1 2 3 4 5"),
            Map.entry(
                    VINS
                            + "PINHOLE\ndistortion_parameters: {k1: 1, k2: 2, p1: 3, p2: 4}\nprojection_parameters: {fx: 500, fy: 510, cx: 320, cy: 240}",
                    "pinhole 640 480 500 510 320 240 1 2 3 4"),
            Map.entry(
                    VINS
                            + "KANNALA_BRANDT\nprojection_parameters: {k2: 1, k3: 2, k4: 3, k5: 4, mu: 500, mv: 510, u0: 320, v0: 240}",
                    "fisheye 640 480 500 510 320 240 1 2 3 4"),
            Map.entry(GYROFLOW, "fisheye 640 480 500 510 320 240 1 2 3 4"),
            Map.entry(OPENICC, "fisheye 640 480 500 510 320 240 0 2 0 0"),
            Map.entry(METASHAPE, "pinhole 640 480 500 510 320 240 1 0 3 4 5"),
            Map.entry("{" + NERF + ", \"p1\": 3, \"frames\": [{}, {}]}", "pinhole 640 480 500 510 320 240 1 2 3 0 0"),
            Map.entry(
                    "{\"camera_model\": \"OPENCV_FISHEYE\", \"frames\": [{" + NERF + ", \"k4\": 4}]}",
                    "fisheye 640 480 500 510 320 240 1 2 0 4"),
            Map.entry(
                    "[image]\nwidth\n640\nheight\n480\n[cam]\ncamera matrix\n500 0 320\n0 510 240\n0 0 1\ndistortion\n1 2 3 4 5\nprojection\n9 0 9 0",
                    "pinhole 640 480 500 510 320 240 1 2 3 4 5"),
            Map.entry(
                    "{\"width\": 640, \"height\": 480, \"intrinsic_matrix\": [500, 0, 0, 0, 510, 0, 320, 240, 1]}",
                    "pinhole 640 480 500 510 320 240"),
            Map.entry("1 FISHEYE 640 480 500 510 320.5 240.5", "fisheye 640 480 500 510 320 240"),
            Map.entry("500 510 320 240", "pinhole 500 510 320 240"),
            Map.entry("500 510 320 240 1 2 3 4 5", "pinhole 500 510 320 240 1 2 3 4 5"),
            Map.entry("500 0 320 0\n0 510 240 0\n0 0 1 0\n0 0 0 1", "pinhole 500 510 320 240"),
            Map.entry("500 0 320 0 0 510 240 0 0 0 1 0\n9e2 0 9 -9 0 9e2 9 0 0 0 1 0", "pinhole 500 510 320 240")));

    private static Calibration read(String text) {
        List<Calibration> read = CalibrationsTest.read(new TextFile("file", text));
        assertThat(read).as(text).hasSize(1);
        return read.get(0);
    }

    private static Map<?, ?> camera(Calibration calibration, int place) {
        return calibration.values().get("cameras") instanceof List<?> all
                ? (Map<?, ?>) all.get(place)
                : calibration.values();
    }

    @Test
    void eachToolsConventionsAreUndone() {
        FORMS.forEach((text, expected) -> PublishedCalibrationsTest.assertCamera(
                camera(read(text), 0), expected.split(" ", 2)[0], expected.split(" ", 2)[1]));
        assertThat(read(VINS
                                + "MEI\nmirror_parameters: {xi: 1.5}\nprojection_parameters: {gamma1: 500, gamma2: 510, u0: 320, v0: 240}")
                        .values())
                .containsAllEntriesOf(Map.of("model", "unified", "xi", 1.5, "fy", 510.0));
    }

    @Test
    void whatIsChosenOrNeglectedIsSaid() {
        assertThat(read(STEREO).notices()).singleElement().asString().contains("LEFT.K", "file#rectified");
        assertThat(camera(read(STEREO), 1).get("name")).isEqualTo("rectified");
        assertThat(read("500 1 320\n0 510 240\n0 0 1").notices())
                .singleElement()
                .asString()
                .contains("skew", "0.47 pixels");
    }

    @Test
    void aKeyThatChangesTheLensIsNeverDropped() {
        Map.ofEntries(
                        Map.entry(ORB + "Camera.s1: 0.1", "Camera.s1"),
                        Map.entry(ORB + "Camera.type: KannalaBrandt8\nCamera.p1: 0.1", "Camera.p1"),
                        Map.entry("K: " + RAW + "\nk1: -0.2", "k1 seems to be the distortion"),
                        Map.entry(GYROFLOW.replace("null", "\"gopro_superview\""), "digital_lens"),
                        Map.entry(GYROFLOW.replace("1.0", "1.33"), "input_horizontal_stretch"),
                        Map.entry(
                                GYROFLOW.replace("\"digital_lens\": null", "\"distortion_model\": \"poly3\""), "poly3"),
                        Map.entry(
                                OPENICC.replace("radial_distortion_2", "tangential_distortion_1"),
                                "tangential_distortion_1"),
                        Map.entry(METASHAPE.replace("k3", "k4"), "k4"),
                        Map.entry(METASHAPE.replace("k3", "b2"), "b2"),
                        Map.entry(METASHAPE.replace("k3", "p3"), "p3"),
                        Map.entry("{" + NERF + ", \"camera_model\": \"FISHEYE624\"}", "FISHEYE624"),
                        Map.entry("cam0_calib: \"left.yaml\"", "give left.yaml"),
                        Map.entry("9 6 0.025 0.018", "has 4"),
                        Map.entry("1 0 0 0 0 1 0 0 0 0 1 0\n".repeat(3), "are these poses"),
                        Map.entry("sensor_type: imu", "no camera's"))
                .forEach((text, message) -> assertThatThrownBy(() -> read(text))
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining(message));
        assertThat(CalibrationsTest.read(new TextFile("file", "target_type: 'aprilgrid'\ntagCols: 6\ntagSize: 0.088")))
                .isEmpty();
    }

    private static double fisheyeRadius(Calibration lens, double angle) {
        List<?> k = (List<?>) lens.values().get("distortion");
        return lens.number("fx")
                * (angle
                        + IntStream.range(0, 4)
                                .mapToDouble(i -> (Double) k.get(i) * Math.pow(angle, 2 * i + 3))
                                .sum());
    }

    @Test
    void aRoundLensOfAnotherModelBecomesAFisheyeWithTheSameRays() {
        for (double pixels = 20; pixels < 390; pixels += 45) {
            assertThat(fisheyeRadius(read(OCAM), Math.atan2(pixels, 300 - 0.001 * pixels * pixels)))
                    .isCloseTo(pixels, within(0.05));
            double r = pixels / 400;
            assertThat(fisheyeRadius(
                            read("1 SIMPLE_DIVISION 640 480 400 320 240 -0.2"), Math.atan2(r, 1 - 0.2 * r * r)))
                    .isCloseTo(pixels, within(0.05));
            double unified = 300
                    * Math.sin(r)
                    / (0.6 * Math.hypot(Math.sqrt(1.1) * Math.sin(r), Math.cos(r)) + 0.4 * Math.cos(r));
            assertThat(fisheyeRadius(read("1 EUCM 640 480 300 300 320 240 0.6 1.1"), r))
                    .isCloseTo(unified, within(0.05));
        }
        assertThat(read(OCAM).number("fy") / read(OCAM).number("fx")).isCloseTo(1.001, within(1e-9));
        assertThat(read(OCAM).values()).containsAllEntriesOf(Map.of("cx", 320.0, "cy", 240.0, "width", 640.0));
    }

    private static byte[] binary() {
        ByteBuffer bytes = ByteBuffer.allocate(8 + 24 + 96 + 24 + 32)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(2);
        bytes.putInt(1).putInt(10).putLong(640).putLong(480).position(bytes.position() + 96);
        return bytes.putInt(7)
                .putInt(1)
                .putLong(640)
                .putLong(480)
                .putDouble(500)
                .putDouble(510)
                .putDouble(320.5)
                .putDouble(240.5)
                .array();
    }

    @Test
    void colmapsBinaryIsReadPastACameraThatIsNot(@TempDir Path folder) throws IOException {
        Calibration both = new ColmapCalibration()
                .readBinary(Files.write(folder.resolve("c.bin"), binary()))
                .orElseThrow();
        assertThat(camera(both, 0).get("refused")).asString().contains("THIN_PRISM_FISHEYE");
        PublishedCalibrationsTest.assertCamera(camera(both, 1), "pinhole", "640 480 500 510 320 240");
        Path cut = Files.write(folder.resolve("cut.bin"), Arrays.copyOf(binary(), 150));
        assertThatThrownBy(() -> new ColmapCalibration().readBinary(cut)).hasMessageContaining("cut short");
    }

    @Property(seed = "8", tries = 100)
    void aMutatedFileParsesOrIsExplained(@ForAll long seed) throws IOException {
        Stream.concat(FORMS.keySet().stream(), Stream.of(OCAM, "1 EUCM 640 480 300 300 320 240 0.6 1.1"))
                .forEach(text -> Mutations.parsesOrExplains(
                        "the file", () -> CalibrationsTest.read(new TextFile("the file", Mutations.of(text, seed)))));
        byte[] bytes = binary();
        bytes[Math.floorMod(seed, bytes.length)] ^= (byte) (seed >> 8 | 1);
        Path file = Files.write(Files.createTempFile("cameras", ".bin"), bytes);
        Mutations.parsesOrExplains(file.toString(), () -> new ColmapCalibration().readBinary(file));
        Files.delete(file);
    }
}
