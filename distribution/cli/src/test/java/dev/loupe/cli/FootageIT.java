package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Vec3;
import dev.loupe.opencv.OpenCv;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FootageIT {
    private static final Map<String, Object> LENS = Map.of(
            "model",
            "pinhole",
            "width",
            128,
            "height",
            96,
            "fx",
            100,
            "fy",
            110,
            "cx",
            60,
            "cy",
            50,
            "distortion",
            List.of(-0.1, 0.02, 0.01, -0.02));

    @TempDir
    private Path folder;

    private final List<String> notices = new ArrayList<>();

    private static Image grey(int width, int height, IntUnaryOperator valueAtX) {
        byte[] pixels = new byte[width * height];
        IntStream.range(0, pixels.length).forEach(i -> pixels[i] = (byte) valueAtX.applyAsInt(i % width));
        return Image.of(pixels, width, height);
    }

    private Path frames(int count, int width, int height) throws IOException {
        return Scenes.save(Collections.nCopies(count, grey(width, height, x -> 99)), folder.resolve("frames"));
    }

    private static FootageSettings lens(Object... changes) {
        Map<String, Object> values = new HashMap<>(LENS);
        for (int i = 0; i < changes.length; i += 2) {
            values.put((String) changes[i], changes[i + 1]);
        }
        values.values().removeIf(""::equals);
        return FootageSettings.defaults().withCalibration(new Calibration("lens.json", values));
    }

    private Footage open(Path input, FootageSettings settings) {
        return Scenes.LOUPE.openFootage(input.toString(), settings, notices::add);
    }

    private static Vec3 ray(double x, double y) {
        return Scenes.LOUPE
                .camera(new Calibration("", LENS), 128, 96, notice -> {})
                .unproject(x, y);
    }

    @Test
    void aCalibrationOfTheSameShapeIsRescaledAndAnotherRefused() throws IOException {
        Path input = frames(1, 256, 192);
        assertThat(open(input, lens()).camera().unproject(20.5, 40.5).distanceTo(ray(10, 20)))
                .isLessThan(1e-9);
        assertThat(notices).singleElement().asString().contains("128x96", "256x192", "rescaled");
        assertThatThrownBy(() -> open(input, lens("height", 90)))
                .hasMessageContaining("128x90")
                .hasMessageContaining("256x192");
        assertThatThrownBy(() -> open(input, lens("width", 96, "height", 128))).hasMessageContaining("no rotation tag");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCalibrationOfTheStoredPicturesTurnsWithThem(boolean sized) throws IOException {
        byte[] jpeg = OpenCv.toJpeg(OpenCv.toMat(OpenCv.photoOf(new Frame(0, 0, grey(128, 96, x -> x)))), 90);
        byte[] clockwise = java.util.HexFormat.of()
                .parseHex("ffd8ffe100224578696600004d4d002a00000008000101120003000000010006000000000000");
        Path file = Files.write(folder.resolve("0.jpg"), clockwise);
        Files.write(file, Arrays.copyOfRange(jpeg, 2, jpeg.length), java.nio.file.StandardOpenOption.APPEND);
        Vec3 stored = ray(10, 20);
        CameraModel camera =
                open(folder, sized ? lens() : lens("width", "", "height", "")).camera();
        assertThat(camera.unproject(95 - 20, 10).distanceTo(new Vec3(-stored.y(), stored.x(), stored.z())))
                .isLessThan(1e-9);
        assertThat(open(folder, lens("width", 96, "height", 128, "cx", 48, "cy", 64))
                        .camera()
                        .unproject(48, 64)
                        .z())
                .isCloseTo(1, within(1e-12));
        assertThat(notices)
                .satisfiesExactly(
                        first -> assertThat(first).contains("turned with them"),
                        second -> assertThat(second).contains("upright"));
    }

    @Test
    void implausibleNumbersAreReported() throws IOException {
        Path input = frames(1, 128, 96);
        assertThatThrownBy(() -> open(input, lens("cx", 130))).hasMessageContaining("lies outside");
        assertThatThrownBy(() -> open(input, lens("fx", 4.2, "fy", 4.2))).hasMessageContaining("not millimetres");
        assertThat(open(input, lens("fx", 9000, "fy", 9000)).frames().warnings())
                .singleElement()
                .asString()
                .contains("implausible");
        assertThat(open(input, lens("width", "", "height", "", "cx", 31.5, "cy", 23.5))
                        .frames()
                        .warnings())
                .singleElement()
                .asString()
                .contains("about 64x48");
        assertThat(open(input, lens()).frames().warnings()).isEmpty();
    }

    @LongTest
    @Test
    void fourKIsReducedWithItsCameraAndMaskUnlessTheUserSaysNot() throws IOException {
        Path input = frames(1, 3840, 2160);
        Path mask = Scenes.save(List.of(grey(3840, 2160, x -> x < 4 ? 0 : 1)), folder.resolve("mask"))
                .resolve("0.pgm");
        FootageSettings settings =
                FootageSettings.defaults().withFieldOfView(70).withFixedCamera().withMask(mask);
        Footage reduced = open(input, settings);
        Frame frame = reduced.frames().next().orElseThrow();
        assertThat(frame.image().width()).isEqualTo(1280);
        assertThat(IntStream.range(0, 3).map(x -> frame.mask().orElseThrow().at(x, 5)))
                .containsExactly(0, 0, 255);
        assertThat(reduced.camera()
                        .unproject(100, 50)
                        .distanceTo(
                                open(input, settings.withReduction(1)).camera().unproject(301, 151)))
                .isLessThan(1e-9);
        assertThat(notices).singleElement().asString().contains("1280x720", "--reduce 1");
    }

    @Test
    void eachFrameGetsItsOwnMaskPastGaps() throws IOException {
        Path input = frames(5, 128, 96);
        Files.writeString(input.resolve("3.pgm"), "damaged");
        Path masks = Scenes.save(
                IntStream.range(0, 5).mapToObj(i -> grey(128, 96, x -> 10 + i)).toList(), folder.resolve("masks"));
        FrameSource source =
                open(input, lens().withMask(masks).withFrames(2, 5)).frames();
        assertThat(Stream.generate(() -> source.nextReadable(notices::add).orElseThrow())
                        .limit(2))
                .map(frame -> frame.mask().orElseThrow().at(0, 0))
                .containsExactly(12, 14);
        FrameSource skipping =
                open(input, lens().withMask(masks).withFrames(1, 5)).frames();
        skipping.skip(3);
        assertThat(skipping.next().orElseThrow().mask().orElseThrow().at(0, 0)).isEqualTo(14);
        Files.delete(masks.resolve("4.pgm"));
        assertThatThrownBy(() -> open(input, lens().withMask(masks))).hasMessageContaining("4 masks for 5 frames");
        Scenes.save(List.of(grey(128, 96, x -> 0), grey(64, 96, x -> 1)), masks);
        assertThatThrownBy(() -> open(input, lens().withMask(masks.resolve("0.pgm"))))
                .hasMessageContaining("all black");
        assertThatThrownBy(() -> open(input, lens().withMask(masks.resolve("1.pgm"))))
                .hasMessageContaining("is 64x96");
    }

    @Test
    void timesThatRepeatOrRunBackwardsAreReported() throws IOException {
        Files.writeString(frames(4, 128, 96).resolve("times.txt"), "1\n2\n2\n1.5\n");
        assertThat(Invocation.here("run", folder.resolve("frames"), "--fov", 60, "--out", folder)
                        .exits(3)
                        .err())
                .contains("time repeats, first at frame 2", "time runs backwards, first at frame 3");
    }

    @Test
    void whatCannotBeMappedSaysWhy() throws IOException {
        Path out = folder.resolve("out");
        assertThat(Invocation.here("run", folder, "--out", out).exits(2).err()).contains("no images");
        assertThat(Invocation.here("run", Files.writeString(folder.resolve("a.mp4"), "notes"), "--out", out)
                        .exits(2)
                        .err())
                .contains("not a video");
        Path one = frames(1, 128, 96);
        assertThat(Invocation.here("run", one, "--out", out).exits(3).err())
                .contains("estimated from the footage", "one frame");
        assertThat(Invocation.here("run", one, "--out", folder.resolve("a.mp4/out"), "--fov", 60)
                        .exits(2)
                        .err())
                .contains("cannot write");
        assertThat(Invocation.here("run", one, "--out", out, "--fov", 60)
                        .exits(3)
                        .err())
                .contains("one frame");
    }

    @Test
    void aFileOfSeveralCamerasGivesItsFirstAndNamesTheOneThatFits() throws IOException {
        Path raw = Recordings.path("calibrations/kitti_calib_cam_to_cam.txt");
        Invocation first = Invocation.here("camera", raw).exits(0);
        assertThat(first.out()).contains("721.5377").doesNotContain("cameras");
        assertThat(first.err()).contains("this is the first", "02-raw");
        assertThat(Invocation.here("camera", raw + "#02-raw").exits(0).out()).contains("959.791");
        assertThat(Invocation.here("camera", raw + "#image_02").exits(0).out()).contains("721.5377");
        assertThat(Invocation.here("run", frames(1, 1392, 512), "--camera", raw, "--out", folder)
                        .exits(2)
                        .err())
                .contains("#00-raw");
    }
}
