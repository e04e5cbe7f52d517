package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CalibrateIT {
    @TempDir
    private Path folder;

    /** A board of 8 by 6 squares, so 7 by 5 inner corners. */
    private static Image board(CameraModel camera, Pose boardFromCamera) {
        byte[] grey = new byte[camera.width() * camera.height()];
        for (int i = 0; i < grey.length; i++) {
            int row = i / camera.width();
            Vec3 ray = camera.unproject(i % camera.width(), row);
            Vec3 turned = boardFromCamera.rotation().apply(ray);
            double range = -boardFromCamera.translation().z() / turned.z();
            Vec3 hit = boardFromCamera.translation().plus(turned.times(range));
            boolean inside = range > 0 && Math.abs(hit.x()) < 4 && Math.abs(hit.y()) < 3;
            grey[i] = (byte)
                    (inside
                            ? 128
                                    + 100
                                            * Math.tanh(6 * Math.sin(Math.PI * hit.x()))
                                            * Math.tanh(6 * Math.sin(Math.PI * hit.y()))
                            : 228);
        }
        return Image.of(grey, camera.width(), camera.height());
    }

    static Path photos(Path folder, String model, double tilt) throws IOException {
        CameraModel camera = Scenes.LOUPE.camera(
                new Calibration(
                        "",
                        Map.of(
                                "model",
                                model,
                                "fx",
                                300,
                                "fy",
                                305,
                                "cx",
                                205,
                                "cy",
                                146,
                                "distortion",
                                List.of(-0.1, 0, 0, 0))),
                400,
                300,
                notice -> {});
        return Scenes.save(
                IntStream.range(0, 8)
                        .parallel()
                        .mapToObj(i -> board(
                                camera,
                                new Pose(
                                                Rotation.exp(new Vec3(Math.sin(i), Math.cos(i), 0.2).times(tilt)),
                                                new Vec3(2 * Math.cos(2.0 * i), Math.sin(2.0 * i), 11))
                                        .inverse()))
                        .toList(),
                folder.resolve("photos"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"pinhole", "fisheye"})
    void findsTheCameraThatTookThePhotos(String model) throws IOException {
        Path file = folder.resolve("camera.json");
        assertThat(Invocation.here(
                                "calibrate",
                                photos(folder, model, 0.5),
                                "--board",
                                "7x5",
                                "--out",
                                file,
                                "--fisheye=" + model.equals("fisheye"))
                        .exits(0)
                        .out())
                .containsPattern("from 8 views .* 0\\.[01]\\d\\d px");
        Map<String, Object> found = Scenes.LOUPE.readCalibration(file).values();
        assertThat(found).containsEntry("model", model).containsEntry("width", 400);
        assertThat(Stream.of("fx", "fy", "cx", "cy")
                        .mapToDouble(key -> (Double) found.get(key))
                        .toArray())
                .containsExactly(new double[] {300, 305, 205, 146}, within(1.5));
    }

    @LongTest
    @Test
    void countedSquaresAndParallelViewsAreExplained() throws IOException {
        Path photos = photos(folder, "pinhole", 0);
        assertThat(Invocation.here("calibrate", photos, "--board", "8x6", "--out", folder.resolve("c"))
                        .exits(2)
                        .err())
                .contains("try --board 7x5");
        assertThat(Invocation.here("calibrate", photos, "--board", "7x5", "--out", folder.resolve("c"))
                        .exits(2)
                        .err())
                .contains("different tilts");
        assertThat(folder.resolve("c")).doesNotExist();
    }
}
