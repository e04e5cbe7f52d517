package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.opencv.OpenCv;
import dev.loupe.testkit.sim.Renderer;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgcodecs.Imgcodecs;
import org.opencv.imgproc.Imgproc;

/** Exports that take their images from the footage, here one that was tracked at half its size. */
class TrainerExportsIT {
    @TempDir
    private static Path home;

    @TempDir
    private Path out;

    /** Every other frame is blurred, and the principal point is off the middle. */
    @BeforeAll
    static void map() throws IOException {
        Map<String, Object> lens = Map.of(
                "model",
                "pinhole",
                "width",
                800,
                "height",
                400,
                "fx",
                480,
                "fy",
                480,
                "cx",
                440,
                "cy",
                190,
                "distortion",
                List.of(0.05, 0, 0, 0));
        Renderer renderer =
                new Renderer(Town.of(1), Scenes.LOUPE.camera(new Calibration("lens", lens), 800, 400, notice -> {}));
        List<Pose> route = Route.straight(7, 0.25);
        OpenCv.load();
        Scenes.save(
                IntStream.range(0, route.size())
                        .parallel()
                        .mapToObj(i -> {
                            Image image = renderer.render(route.get(i), i);
                            Mat seen = new Mat();
                            Imgproc.blur(OpenCv.view(image), seen, new Size(i % 2 == 0 ? 1 : 3, 1));
                            java.lang.ref.Reference.reachabilityFence(image);
                            return OpenCv.toImage(seen);
                        })
                        .toList(),
                home.resolve("images"));
        new ObjectMapper().writeValue(home.resolve("camera.json").toFile(), lens);
        Invocation.here("run", home.resolve("images"), "--reduce", 2, "--out", home.resolve("run"))
                .exits(0);
    }

    private static Invocation export(String format, Path folder, Object... more) {
        return Invocation.here(Stream.concat(
                        Stream.of("export", home.resolve("run/map.loupe"), "--format", format, "--out", folder),
                        Stream.of(more))
                .toArray());
    }

    private List<String[]> rows(String name) throws IOException {
        return Files.readAllLines(out.resolve("sparse/0/" + name)).stream()
                .skip(1)
                .map(line -> line.split(" "))
                .toList();
    }

    @LongTest
    @Test
    void theSharpestFramesComeAtFullSizeCentredAndWithoutLeftovers() throws IOException {
        export("colmap", out, "--images", 20).exits(0);
        assertThat(out.resolve("images").toFile().list()).hasSize(20);
        Files.writeString(out.resolve("images/mine.jpg"), "mine");
        export("colmap", out, "--images", 5).exits(0);
        assertThat(out.resolve("images").toFile().list())
                .hasSize(6)
                .contains("mine.jpg")
                .allMatch(name -> name.matches("\\d*[02468].jpg|mine.jpg"));
        String[] camera = rows("cameras.txt").get(0);
        Mat image = Imgcodecs.imread(
                out.resolve("images/" + rows("images.txt").get(0)[9]).toString());
        assertThat(image.cols()).isBetween(680, 720);
        assertThat(Stream.of(camera).skip(2).mapToDouble(Double::parseDouble).toArray())
                .containsExactly(
                        new double[] {image.cols(), image.rows(), 480, 480, image.cols() / 2.0, image.rows() / 2.0},
                        within(0.1));
        assertThat(rows("points3D.txt")).hasSizeGreaterThan(100);
        assertThat(rows("points3D.txt").stream()
                        .mapToDouble(row -> Double.parseDouble(row[7]))
                        .average()
                        .orElseThrow())
                .isLessThan(0.7);
        ByteBuffer binary = ByteBuffer.wrap(Files.readAllBytes(out.resolve("sparse/0/images.bin")))
                .order(ByteOrder.LITTLE_ENDIAN);
        assertThat(binary.getLong(0)).isEqualTo(5);
        assertThat(binary.getDouble(12))
                .isCloseTo(Double.parseDouble(rows("images.txt").get(0)[1]), within(1e-8));
    }

    @LongTest
    @Test
    void nerfstudioGetsTheSameCamerasWithItsOwnAxes() throws IOException {
        export("colmap", out, "--images", 4).exits(0);
        double[] p = Stream.of(rows("images.txt").get(6))
                .limit(8)
                .mapToDouble(Double::parseDouble)
                .toArray();
        Pose pose = new Pose(Rotation.ofQuaternion(p[2], p[3], p[4], p[1]), new Vec3(p[5], p[6], p[7])).inverse();
        export("nerfstudio", out, "--images", 4).exits(0);
        JsonNode json =
                new ObjectMapper().readTree(out.resolve("transforms.json").toFile());
        JsonNode matrix = json.at("/frames/3/transform_matrix");
        Vec3 seen = Vec3.at(
                IntStream.range(0, 3)
                        .mapToDouble(row -> IntStream.range(0, 4)
                                .mapToDouble(i -> matrix.get(row).get(i).asDouble() * (4 - i))
                                .sum())
                        .toArray(),
                0);
        assertThat(seen.distanceTo(pose.apply(new Vec3(4, -3, -2)))).isLessThan(1e-6);
        assertThat(List.of(
                        json.at("/frames/3/file_path").asText(),
                        json.path("ply_file_path").asText()))
                .allMatch(name -> Files.exists(out.resolve(name)));
        assertThat(out.resolve("cameras.txt")).doesNotExist();
        assertThat(Scenes.LOUPE.readCalibration(out.resolve("transforms.json")).number("cx"))
                .isEqualTo((json.path("w").asInt() - 1) / 2.0);
    }

    @LongTest
    @Test
    void footageThatHasMovedOrChangedIsNeverTakenSilently() throws IOException {
        Path moved = Files.move(home.resolve("images"), out.resolve("moved"));
        try {
            assertThat(export("colmap", out.resolve("a")).exits(0).err()).contains("no such file", "--input");
            assertThat(export("colmap", out.resolve("a"), "--input", moved)
                            .exits(0)
                            .err())
                    .isEmpty();
            Files.move(moved.resolve("0.pgm"), moved.resolve("99.pgm"));
            assertThat(export("colmap", out.resolve("a"), "--input", moved)
                            .exits(2)
                            .err())
                    .contains("not what was mapped");
            Files.move(moved.resolve("99.pgm"), moved.resolve("0.pgm"));
        } finally {
            Files.move(moved, home.resolve("images"));
        }
        Files.writeString(Files.createDirectory(out.resolve("images")).resolve("2.jpg"), "mine");
        assertThat(export("colmap", out, "--images", 99).exits(2).err())
                .contains("2.jpg is not from an earlier export");
    }
}
