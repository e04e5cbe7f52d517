package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.Photo;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.Session;
import dev.loupe.testkit.sim.Renderer;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opencv.core.Mat;
import org.opencv.imgcodecs.Imgcodecs;

class ExportsIT {
    @TempDir
    private static Path home;

    /** One short drive for each kind of lens, which all tests share. */
    private static Path mapWith(String model) {
        Path out = home.resolve(model);
        if (Files.notExists(out)) {
            Map<String, Object> lens = new HashMap<>(Map.of("model", model));
            if (model.equals("pinhole")) {
                lens.putAll(
                        Map.of("fx", 330, "fy", 320, "cx", 310, "cy", 165, "distortion", List.of(-0.15, 0.02, 0, 0)));
            }
            save(Scenes.LOUPE.camera(new Calibration("lens", lens), 640, 320, notice -> {}), 10, out);
        }
        return out.resolve("map.loupe");
    }

    private static void save(CameraModel camera, int frames, Path out) {
        FrameSource grey = new Renderer(Town.of(1), camera).film(Route.straight(0.8 * frames, 0.8));
        try (Session session = Scenes.LOUPE.start(
                Scenes.LOUPE.pipeline("general", List.of()), camera, RunSettings.defaults(), new RunListener() {})) {
            Stream.generate(grey::next)
                    .limit(frames)
                    .map(Optional::orElseThrow)
                    .forEach(frame -> session.push(frame.withColour(() -> reddish(frame.image()))));
            Scenes.LOUPE.export(session.finish().result(), OutputFolder.open(out));
        }
    }

    private static Photo reddish(Image image) {
        byte[] pixels = new byte[3 * image.width() * image.height()];
        for (int i = 0; i < pixels.length / 3; i++) {
            pixels[3 * i + 1] = (byte) image.at(i % image.width(), i / image.width());
            pixels[3 * i + 2] = (byte) 200;
        }
        return new Photo(image.width(), image.height(), pixels);
    }

    private static Path export(Path map, String format, String name) {
        Invocation.here("export", map, "--format", format, "--out", map.resolveSibling(name))
                .exits(0);
        return map.resolveSibling(name);
    }

    private static List<String[]> rows(Path file) throws IOException {
        return Files.readAllLines(file).stream()
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.split(" "))
                .toList();
    }

    private static double[] numbers(String[] row, int from, int to) {
        return Arrays.stream(row, from, to).mapToDouble(Double::parseDouble).toArray();
    }

    @Test
    void plyIsColouredAndG2oIsAGraphAtItsOptimum() throws IOException {
        Path map = mapWith("pinhole");
        assertThat(Files.readAllLines(export(map, "ply", "cloud.ply")))
                .contains("property uchar red")
                .hasSizeGreaterThan(200)
                .last()
                .asString()
                .matches("(\\S+ ){3}200 \\d+ 0");
        assertThat(Invocation.here("optimize", export(map, "g2o", "poses.g2o"))
                        .exits(0)
                        .out())
                .contains("initial_chi2 0.000");
        assertThat(Invocation.here("export", map, "--format", "colmop", "--out", home)
                        .exits(2)
                        .err())
                .contains("did you mean 'colmap'");
    }

    @ParameterizedTest
    @CsvSource({"pinhole, 1", "equirectangular, 4"})
    void colmapsPointsProjectOntoTheirObservationsAndColoursInUndistortedImages(String model, int views)
            throws IOException {
        Path folder = export(mapWith(model), "colmap", "model");
        List<String[]> cameras = rows(folder.resolve("cameras.txt"));
        List<String[]> images = rows(folder.resolve("sparse/0/images.txt"));
        List<String[]> points = rows(folder.resolve("points3D.txt"));
        assertThat(cameras).hasSize(views).allMatch(row -> row[1].equals("PINHOLE"));
        Map<String, Mat> pictures = new HashMap<>();
        List<double[]> errors = new ArrayList<>();
        for (String[] point : points) {
            String[] image = images.get(2 * Integer.parseInt(point[8]) - 2);
            int at = 3 * Integer.parseInt(point[9]);
            double[] seen = numbers(images.get(2 * Integer.parseInt(point[8]) - 1), at, at + 3);
            double[] p = numbers(image, 1, 9);
            double[] k = numbers(cameras.get((int) p[7] - 1), 4, 8);
            Vec3 ray = Rotation.ofQuaternion(p[1], p[2], p[3], p[0])
                    .apply(Vec3.at(numbers(point, 1, 4), 0))
                    .plus(new Vec3(p[4], p[5], p[6]));
            assertThat(seen[2]).isEqualTo(Double.parseDouble(point[0]));
            Mat picture = pictures.computeIfAbsent(
                    image[9],
                    name -> Imgcodecs.imread(folder.resolve("images/" + name).toString()));
            IntToDoubleFunction mismatch =
                    aside -> Math.abs(picture.get((int) seen[1], ((int) seen[0] + aside) % picture.cols())[1]
                            - Integer.parseInt(point[5]));
            errors.add(new double[] {
                Math.hypot(k[0] * ray.x() / ray.z() + k[2] - seen[0], k[1] * ray.y() / ray.z() + k[3] - seen[1]),
                mismatch.applyAsDouble(0),
                mismatch.applyAsDouble(4)
            });
        }
        assertThat(errors).hasSizeGreaterThan(150);
        assertThat(errors.stream().mapToDouble(error -> error[0]).average().orElseThrow())
                .isLessThan(0.6);
        assertThat(Quantiles.median(
                        errors.stream().mapToDouble(error -> error[1]).toArray()))
                .isLessThan(0.6
                        * Quantiles.median(
                                errors.stream().mapToDouble(error -> error[2]).toArray()));
    }
}
