package dev.loupe.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.testkit.Mutations;
import java.util.Map;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CalibrationFormsTest {
    private static final String XML = """
            <?xml version="1.0"?>
            <opencv_storage><fisheye_model>1</fisheye_model>
            <K type_id="opencv-matrix"><data>500 0 320 0 510 240 0 0 1</data></K>
            <D type_id="opencv-matrix"><data>0.1 0.2 0.3 0.4</data></D></opencv_storage>
            """;
    private static final String ROS = """
            height: 480
            width: 640
            distortion_model: "equidistant"
            D: [0.1, 0.2, 0.3, 0.4]
            K: [500, 0, 320, 0, 510, 240, 0, 0, 1]
            """;

    /** Each text with its model, then its size, fx, fy, cx, cy and other numbers. */
    private static final Map<String, String> FORMS = new TreeMap<>(Map.ofEntries(
            Map.entry(XML, "fisheye 500 510 320 240 0.1 0.2 0.3 0.4"),
            Map.entry(ROS, "fisheye 640 480 500 510 320 240 0.1 0.2 0.3 0.4"),
            Map.entry(
                    "{\"mtx\": [[500, 0, 320], [0, 510, 240], [0, 0, 1]], \"dist\": [[1, 2, 3, 4, 5]]}",
                    "pinhole 500 510 320 240 1 2 3 4 5"),
            Map.entry("0.5 0.75 0.5 0.5 0.9\n640 480\ncrop\n640 480", "fov 640 480 320 360 319.5 239.5 0.9"),
            Map.entry("500 510 320 240 0\n640 480", "pinhole 640 480 500 510 320 240"),
            Map.entry("500 510 320 240 1 2 3 4\n640 480\nfull", "pinhole 640 480 500 510 320 240 1 2 3 4"),
            Map.entry("Pinhole 0.5 0.75 0.5 0.5 0\n640 480\nnone\n640 480", "pinhole 640 480 320 360 319.5 239.5"),
            Map.entry("1 SIMPLE_RADIAL 640 480 500 320 240 0.1", "pinhole 640 480 500 500 319.5 239.5 0.1 0 0 0"),
            Map.entry(
                    "7 OPENCV_FISHEYE 640 480 500 510 320 240 1 2 3 4", "fisheye 640 480 500 510 319.5 239.5 1 2 3 4"),
            Map.entry(
                    "Camera.model: \"equirectangular\"\nCamera.cols: 800\nCamera.rows: 400", "equirectangular 800 400"),
            Map.entry(
                    "Camera:\n  model: perspective\n  fx: 5\n  fy: 6\n  cx: 7\n  cy: 8\n  k3: 1",
                    "pinhole 5 6 7 8 0 0 0 0 1"),
            Map.entry(
                    "S_rect_00: 640 480\nP_rect_00: 500 0 320 0 0 510 240 0 0 0 1 0",
                    "pinhole 640 480 500 510 320 240"),
            Map.entry("""
                    {"value0": {"resolution": [[640, 480]], "intrinsics": [{"camera_type": "kb4", "intrinsics":
                    {"fx": 5, "fy": 6, "cx": 7, "cy": 8, "k1": 1, "k2": 2, "k3": 3, "k4": 4}}]}}
                    """, "fisheye 640 480 5 6 7 8 1 2 3 4")));

    @Test
    void theOtherFormsOfEachToolAreRead() {
        FORMS.forEach((text, expected) -> assertThat(CalibrationsTest.read(new TextFile("file", text)))
                .as(text)
                .singleElement()
                .satisfies(read -> PublishedCalibrationsTest.assertCamera(
                        read.values(), expected.split(" ", 2)[0], expected.split(" ", 2)[1])));
    }

    @Test
    void whatIsUnsupportedOrUnsafeIsRefusedByName() {
        Map.of(
                        XML.replace(
                                "<opencv_storage>", "<!DOCTYPE a [<!ENTITY e SYSTEM 'other.txt'>]><opencv_storage>&e;"),
                        "DOCTYPE",
                        "a: &a [1, 1]\nb: &b [*a, *a]\n" + ROS,
                        "aliases are not expanded",
                        "a: " + "[".repeat(100) + "\n" + ROS,
                        "nesting depth",
                        ROS.replace("500", "500,5"),
                        "decimal comma",
                        "Camera:\n  model: fisheye\n  fx: 500,5",
                        "decimal comma",
                        "1 THIN_PRISM_FISHEYE 1 2 3",
                        "THIN_PRISM_FISHEYE is not supported",
                        "RadTan 1 2 3 4\n640 480",
                        "needs 8 numbers")
                .forEach((text, message) -> assertThatThrownBy(() -> CalibrationsTest.read(new TextFile("file", text)))
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining(message));
    }

    @Test
    void fourCoefficientsOfNoNamedModelAreDoubted() {
        assertThat(CalibrationsTest.read(new TextFile("file", ROS.replace("distortion_model", "note")))
                        .get(0)
                        .notices())
                .singleElement()
                .asString()
                .contains("fisheye");
    }

    @Property(seed = "8", tries = 100)
    void aMutatedFileParsesOrIsExplained(@ForAll long seed) {
        for (String text : FORMS.keySet()) {
            Mutations.parsesOrExplains(
                    "the file", () -> CalibrationsTest.read(new TextFile("the file", Mutations.of(text, seed))));
        }
    }
}
