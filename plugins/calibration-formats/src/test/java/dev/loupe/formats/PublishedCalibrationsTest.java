package dev.loupe.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.TextFile;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PublishedCalibrationsTest {
    /**
     * Each row has the file, the place of a camera, the number of cameras, and its model, size, fx, fy, cx, cy and
     * other numbers.
     */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            K_plain.txt|0|1|pinhole|2759.48 2764.16 1520.69 1006.81
            basalt_double_sphere.json|1|2|double-sphere|361.917302 361.917302 375.5 239.5 0 0.5
            colmap_cameras.txt|0|1|pinhole|1920 1080 1919.995800 1920.005627 959.5 539.5
            dso_camera_equidistant.txt|0|1|fisheye|512 512 190.978477 190.973307 254.931706 256.897443 \
                0.003482 0.000715 -0.002053 0.000203
            euroc_cam0_sensor.yaml|0|1|pinhole|752 480 458.654 457.296 367.215 248.375 \
                -0.283408 0.073959 0.000194 0.000018
            kalibr_omni_radtan_4cam.yaml|0|4|unified|1280 800 \
                1162.54343 1161.839363 660.639318 386.16633 2.21769 -0.177035 0.751793 -0.000891 0.000022
            kalibr_pinhole_equidistant_tumvi.yaml|0|2|fisheye|512 512 \
                190.978477 190.973307 254.931706 256.897443 0.003482 0.000715 -0.002053 0.000203
            kalibr_pinhole_radtan.yaml|0|2|pinhole|320 240 \
                159.879926 159.511783 161.158497 120.160933 -0.002031 0.00222 0.000648 0.002446
            kitti_calib_cam_to_cam.txt|0|8|pinhole|1242 375 721.5377 721.5377 609.5593 172.854
            kitti_calib_cam_to_cam.txt|6|8|pinhole|1392 512 959.791 956.9251 696.0217 224.1806 \
                -0.369148 0.196868 0.001353 0.000568 -0.067707
            ladybug5plus_18408834.cal|0|6|spline|2464 2048
            opencv_left_intrinsics.yml|0|1|pinhole|640 480 535.915734 535.915734 342.283155 235.570829 \
                -0.266373 -0.038589 0.001783 -0.000281 0.238392
            opencv_out_camera_data.xml|0|1|pinhole|640 480 243.401266 243.401266 319.5 239.5 \
                -0.252831 0.051361 0 0 -0.004118
            opencv_stereo_intrinsics.yml|1|2|pinhole|534.803268 534.803268 334.557445 242.053246 \
                -0.169164 -0.112142 0 0 0
            orbslam2_TUM1.yaml|0|1|pinhole|517.306408 516.469215 318.643040 255.313989 \
                0.262383 -0.953104 -0.005358 0.002628 1.163314
            orbslam3_TUM-VI_kb8.yaml|0|1|fisheye|512 512 190.978477 190.973307 254.931706 256.897442 \
                0.003482 0.000715 -0.002053 0.000203
            ros_camera_info_ost.yaml|0|1|pinhole|640 480 451.217323 452.905225 324.155156 234.169672 \
                -0.040918 0.028285 -0.005463 0.000918 0
            stella_equirectangular.yaml|0|1|equirectangular|1920 960
            stella_fisheye.yaml|0|1|fisheye|960 540 441.730011 442.520822 480.356675 275.490229 \
                -0.030687 -0.003343 -0.002882 -0.000592
            """)
    void eachGivesItsNumbersHoweverItIsSaved(
            String name, int place, int cameras, String model, String numbers, @TempDir Path folder)
            throws IOException {
        String text = Files.readString(Recordings.path("calibrations/" + name));
        for (byte[] saved : List.of(
                text.getBytes(StandardCharsets.UTF_8),
                ("\uFEFF" + text.replaceAll("[\r\0]", "").replace("\n", "\r\n") + "\r\n")
                        .getBytes(StandardCharsets.UTF_16LE))) {
            List<Calibration> read =
                    CalibrationsTest.read(TextFile.read(Files.write(folder.resolve("any"), saved), 16));
            assertThat(read).hasSize(1);
            List<?> all = (List<?>) read.get(0)
                    .values()
                    .getOrDefault("cameras", List.of(read.get(0).values()));
            assertThat(all).hasSize(cameras);
            assertCamera((Map<?, ?>) all.get(place), model, numbers);
        }
    }

    static void assertCamera(Map<?, ?> camera, String model, String numbers) {
        assertThat(camera.get("model")).isEqualTo(model);
        assertThat(Stream.of("width", "height", "fx", "fy", "cx", "cy", "xi", "alpha", "omega", "distortion")
                        .flatMap(key -> camera.get(key) instanceof List<?> list
                                ? list.stream()
                                : Stream.ofNullable(camera.get(key)))
                        .mapToDouble(number -> ((Number) number).doubleValue())
                        .toArray())
                .containsExactly(new TextFile.Line("", 0, numbers).numbers(), within(1e-6));
    }
}
