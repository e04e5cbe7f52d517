package dev.loupe.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.testkit.Recordings;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CalibrationsTest {
    private static final List<CalibrationFormat> FORMATS = new FormatsPlugin()
            .parts().stream()
                    .map(type ->
                            (CalibrationFormat) org.junit.platform.commons.support.ReflectionSupport.newInstance(type))
                    .toList();
    private static final String YAML = """
            %YAML:1.0
            sensor_type: camera
            resolution: [640, 480]
            camera_model: pinhole
            intrinsics: [500, 510, 320.5, 240] # fu, fv, cu, cv
            distortion_model: radial-tangential
            distortion_coefficients: [-0.2, 0.07, 2e-4, 1.0e-05]
            """;

    static List<Calibration> read(TextFile file) {
        return FORMATS.stream().flatMap(format -> format.read(file).stream()).toList();
    }

    private static List<Calibration> read(String text) {
        return read(new TextFile("file", text));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "500 0 320.5\n0 510 240\n0 0 1",
                "[[500, 0, 320.5],\n [0, 510, 240],\n [0, 0, 1]]",
                "# K\n500,0,320.5,0,510,240,0,0,1",
                "Tr: 1 0 2 0 0 3 4 0 0 0 1 0\nP0: 5e2 0 320.5 0 0 510 240 0 0 0 1 0",
                YAML,
                "%YAML:1.0\nCamera.fx: 500\nCamera.fy: 510\nCamera.cx: 320.5\nCamera.cy: 240\nViewer.PointSize:2",
                "{\"model\": \"pinhole\", \"fx\": 500.0, \"fy\": 510.0, \"cx\": 320.5, \"cy\": 240.0,}"
            })
    void exactlyOneFormatReadsEachFile(String text) {
        assertThat(read(text))
                .singleElement()
                .satisfies(calibration -> assertThat(calibration.values())
                        .containsAllEntriesOf(
                                Map.of("model", "pinhole", "fx", 500.0, "fy", 510.0, "cx", 320.5, "cy", 240.0)));
    }

    @Test
    void brokenFilesAreExplained() {
        Map.of(
                        "500 0 0\n0 510 0\n320 240 1",
                        "transposed",
                        "500 0 320\n0 510 240",
                        "has 6",
                        "500 9 320\n0 510 240\n0 0 1",
                        "skew",
                        "500,5 0 320\n0 510 240\n0 0 1",
                        "decimal comma",
                        "P0: 1 2 3",
                        "line 1: P0 needs 12",
                        "{\"model\": ",
                        "not valid JSON",
                        YAML.replace("radial-tangential", "prism"),
                        "'prism' is not supported",
                        YAML.replace("510, ", ""),
                        "intrinsics must be a list of 4",
                        "Camera.type: \"Mirror\"\nCamera.fx: 5",
                        "Mirror",
                        "Camera.fx: 5",
                        "Camera.fy is missing")
                .forEach((text, message) -> assertThatThrownBy(() -> read(text))
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining(message));
        assertThat(read("dear diary")).isEmpty();
    }

    @Test
    void readsThePublishedFiles() {
        assertThat(read(TextFile.read(Recordings.path("tum-rpy/TUM1.yaml"), 1))
                        .get(0)
                        .values())
                .containsEntry("cx", 318.643040)
                .containsEntry("distortion", List.of(0.262383, -0.953104, -0.005358, 0.002628, 1.163314));

        PublishedCalibrationsTest.assertCamera(
                (Map<?, ?>) ((List<?>) read(TextFile.read(Recordings.path("layouts/kitti/sequences/06/calib.txt"), 1))
                                .get(0)
                                .values()
                                .get("cameras"))
                        .get(0),
                "pinhole",
                "707.0912 707.0912 601.8873 183.1104");
        assertThat(read(TextFile.read(Recordings.path("euroc-mh05/sensor.yaml"), 1))
                        .get(0)
                        .values())
                .containsEntry("fy", 457.296)
                .containsEntry("width", 752.0)
                .containsEntry("distortion", List.of(-0.28340811, 0.07395907, 0.00019359, 1.76187114e-05));
    }
}
