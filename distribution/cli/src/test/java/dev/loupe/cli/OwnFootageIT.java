package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.Figure;
import dev.loupe.opencv.OpenCv;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;

/** Footage as cameras leave it: in chapters, with pixels that are not square, and with parts that never move. */
class OwnFootageIT {
    private static final List<Pose> ROUTE = Route.straight(32, 0.8);
    private static final List<Image> DRIVE = Scenes.render(Town.of(1), ROUTE);
    private static final FootageSettings KNOWN =
            FootageSettings.defaults().withFieldOfView(Scenes.FIELD_OF_VIEW).withFixedCamera();

    @TempDir
    private Path folder;

    private final List<String> notices = new ArrayList<>();

    private Path video(String name, List<Image> pictures) throws IOException {
        return Files.write(folder.resolve(name), Scenes.video(pictures));
    }

    private static List<Frame> read(Footage footage) {
        try (footage) {
            return Stream.generate(footage.frames()::next)
                    .takeWhile(Optional::isPresent)
                    .map(Optional::get)
                    .toList();
        }
    }

    private Footage open(FootageSettings settings, Path... chapters) {
        return Scenes.LOUPE.openFootage(Stream.of(chapters).map(Path::toString).toList(), settings, notices::add);
    }

    @LongTest
    @Test
    void everyChapterIsReduced() throws IOException {
        Path first = video("GOPR0007.MP4", DRIVE.subList(0, 3));
        Path second = video("GP010007.MP4", DRIVE.subList(3, 6));
        Path whole = video("whole.y4m", DRIVE.subList(0, 6));

        List<Frame> frames = read(open(KNOWN.withReduction(2), first, second));

        assertThat(frames).hasSize(6).allMatch(frame -> frame.image().width() == Scenes.WIDTH / 2);
        assertThat(frames.get(4).image().pixels())
                .isEqualTo(
                        read(open(KNOWN.withReduction(2), whole)).get(4).image().pixels());
    }

    @LongTest
    @Test
    void aLargeVideoIsReducedFurtherAtAHighFrameRate() throws IOException {
        assertThat(workingWidth(3840, 2160, 30)).isEqualTo(1280);
        assertThat(workingWidth(3840, 2160, 60)).isEqualTo(960);
    }

    private int workingWidth(int width, int height, int rate) throws IOException {
        byte[] header = ("YUV4MPEG2 W" + width + " H" + height + " F" + rate + ":1 Ip A1:1 Cmono\nFRAME\n")
                .getBytes(StandardCharsets.US_ASCII);
        Path file = Files.write(folder.resolve("large.y4m"), Arrays.copyOf(header, header.length + width * height));
        return read(open(FootageSettings.defaults().withFieldOfView(70), file))
                .get(0)
                .image()
                .width();
    }

    @Test
    void chaptersAreOneInputOnOneClock() throws IOException {
        Path first = video("GOPR0007.MP4", DRIVE.subList(0, 9));
        Path second = video("GP010007.MP4", DRIVE.subList(9, 20));
        for (Footage footage :
                List.of(open(KNOWN.withFrames(4, 99), first, second), open(KNOWN.withFrames(12, 99), folder))) {
            assertThat(read(footage))
                    .allSatisfy(frame -> {
                        assertThat(frame.time()).isCloseTo(frame.index() / 10.0, within(1e-9));
                        assertThat(frame.image().at(99, 99))
                                .isEqualTo(DRIVE.get(frame.index()).at(99, 99));
                    })
                    .last()
                    .matches(frame -> frame.index() == 19);
        }
        assertThat(read(open(KNOWN, first))).hasSize(9);
        assertThat(notices).last().asString().contains("GP010007.MP4 follows");
        assertThatThrownBy(() -> open(KNOWN, first, first)).hasMessageContaining("twice");
        video("GOPR0008.MP4", DRIVE.subList(0, 2));
        assertThatThrownBy(() -> open(KNOWN, folder)).hasMessageContainingAll("2 recordings", "GOPR0008.MP4");
    }

    @LongTest
    @Test
    void aCalibrationAndAMaskOfTheStoredPixelsAreStretchedWithThem() throws IOException {
        Path file = Files.writeString(
                folder.resolve("wide.y4m"), "YUV4MPEG2 W60 H40 F10:1 Ip A2:1 Cmono\nFRAME\n" + "x".repeat(2400));
        Path mask = Files.writeString(
                folder.resolve("mask.pgm"), "P5 60 40 255\n" + ("\0".repeat(10) + "x".repeat(50)).repeat(40));
        Footage footage = open(
                FootageSettings.defaults()
                        .withMask(mask)
                        .withCalibration(new Calibration(
                                "lens", Map.of("model", "pinhole", "fx", 50, "fy", 100, "cx", 29.5, "cy", 19.5))),
                file);
        assertThat(footage.camera().unproject(69.5, 29.5).distanceTo(new Vec3(0.1, 0.1, 1).unit()))
                .isLessThan(1e-9);
        Image seen = read(footage).get(0).mask().orElseThrow();
        assertThat(List.of(seen.at(19, 5), seen.at(20, 5))).containsExactly(0, 120);
    }

    @Test
    void aMaskOfTheStoredPicturesTurnsWithThem() throws IOException {
        OpenCv.load();
        byte[] jpeg = OpenCv.toJpeg(new Mat(40, 60, CvType.CV_8U, Scalar.all(99)), 90);
        Path photo = Files.write(
                folder.resolve("0.jpg"),
                HexFormat.of()
                        .parseHex("ffd8ffe100224578696600004d4d002a00000008000101120003000000010006000000000000"));
        Files.write(photo, Arrays.copyOfRange(jpeg, 2, jpeg.length), java.nio.file.StandardOpenOption.APPEND);
        Path mask =
                Files.writeString(folder.resolve("mask.pgm"), "P5 60 40 255\n" + "\0".repeat(60) + "x".repeat(2340));
        Image seen = read(open(KNOWN.withMask(mask), photo)).get(0).mask().orElseThrow();
        assertThat(List.of(seen.at(38, 30), seen.at(39, 30))).containsExactly(120, 0);
    }

    /** The drive, after a wait, with a fixed pattern of some contrast where {@code covered} says. */
    static List<Image> covered(BiPredicate<Integer, Integer> covered, int contrast) {
        int[] pattern =
                new SplittableRandom(1).ints(Scenes.WIDTH * Scenes.HEIGHT, 0, 2).toArray();
        return Stream.concat(Collections.nCopies(15, DRIVE.get(0)).stream(), DRIVE.stream())
                .map(picture -> {
                    byte[] grey = new byte[pattern.length];
                    for (int i = 0; i < grey.length; i++) {
                        int x = i % Scenes.WIDTH;
                        int y = i / Scenes.WIDTH;
                        grey[i] = (byte)
                                (covered.test(x, y)
                                        ? 5 + contrast * pattern[y / 4 * Scenes.WIDTH + x / 4]
                                        : picture.at(x, y));
                    }
                    return Image.of(grey, Scenes.WIDTH, Scenes.HEIGHT);
                })
                .toList();
    }

    private void assertMasked(BiPredicate<Integer, Integer> covered, int contrast) throws IOException {
        Footage footage = open(KNOWN, video("v.mp4", covered(covered, contrast)));
        Image mask = read(footage).get(0).mask().orElseThrow();
        Map<Boolean, Double> hidden = IntStream.range(0, Scenes.WIDTH * Scenes.HEIGHT)
                .boxed()
                .collect(Collectors.partitioningBy(
                        i -> covered.test(i % Scenes.WIDTH, i / Scenes.WIDTH),
                        Collectors.averagingInt(i -> mask.at(i % Scenes.WIDTH, i / Scenes.WIDTH) == 0 ? 1 : 0)));
        assertThat(hidden.get(true)).isGreaterThan(0.98);
        assertThat(hidden.get(false)).isLessThan(0.15);
        assertThat(footage.frames().warnings()).singleElement().asString().contains("does not move with the world");
    }

    @LongTest
    @Test
    void whatNeverMovesIsMaskedFromTheFirstFrameAndNothingElse() throws IOException {
        assertMasked((x, y) -> y > 195 + Math.pow(x - 240, 2) / 4000, 90);
        assertMasked((x, y) -> x > 10 && x < 150 && y > 8 && y < 24, 250);
        assertMasked((x, y) -> x < 50 || x >= 430, 0);
        assertMasked((x, y) -> Math.hypot(x - 240, y - 120) > 200, 0);
        assertThat(read(open(KNOWN.withoutAutoMask(), folder.resolve("v.mp4"))))
                .allMatch(frame -> frame.mask().isEmpty());
        assertThat(read(open(KNOWN, video("v.mp4", covered((x, y) -> false, 0)))))
                .allMatch(frame -> frame.mask().isEmpty());
    }

    @LongTest
    @ParameterizedTest
    @ValueSource(ints = {200, 172})
    void aDriveBehindABonnetComesOutInMetres(int top) throws IOException {
        try (Footage footage = open(KNOWN.withFrames(15, 99), video("v.mp4", covered((x, y) -> y > top, 90)))) {
            RunResult result = Scenes.LOUPE
                    .run(
                            Scenes.LOUPE.pipeline("drive", List.of()),
                            footage,
                            RunSettings.defaults().withCameraHeight(Route.CAMERA_HEIGHT),
                            new RunListener() {})
                    .result();
            assertThat(result.isMetric()).isTrue();
            assertThat(Scenes.score(result, ROUTE).get(Figure.LENGTH_ERR)).isLessThan(3);
        }
    }

    @Test
    void aFileThatIsNoCameraIsRefusedAndAnUnknownCameraBlocksNoOther() throws IOException {
        Invocation.here(
                        "camera",
                        Files.writeString(folder.resolve("board.json"), "{\"model\": \"charuco\", \"squares\": 5}"))
                .exits(2);
        Path mixed = Files.writeString(
                folder.resolve("cameras.txt"), "1 THIN_PRISM_FISHEYE 9 9 1\n2 SIMPLE_PINHOLE 640 480 500 320 240");
        assertThat(Invocation.here("camera", mixed + "#2").exits(0).out()).contains("319.5");
        assertThat(Invocation.here("camera", mixed).exits(2).err()).contains("THIN_PRISM_FISHEYE", "FILE#NAME");
    }

    @LongTest
    @Test
    void aSignalWhileAStreamIsSilentKeepsTheResultsAndNoFileHoldsThePassword() throws IOException {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            String url = "tcp://me:secret@127.0.0.1:" + server.getLocalPort();
            Process run = Invocation.command("run", url, "--fov", 85, "--fix-camera", "--threads", 1, "--out", folder)
                    .start();
            try (Socket socket = server.accept()) {
                socket.getOutputStream().write(Scenes.video(DRIVE));
                assertThat(run.errorReader().lines().anyMatch(line -> line.startsWith("frame ")))
                        .isTrue();
                run.toHandle().destroy();
                assertThat(run.onExit().join().exitValue()).isEqualTo(143);
            }
            assertThat(new Results(folder).lines("frames.csv")).hasSizeGreaterThan(1);
            server.close();
            Invocation compared = Invocation.here("compare", url, "--pipeline", "general", "--strict", "--out", folder)
                    .exits(1);
            assertThat(compared.out()).contains("1 of 1 runs failed");
            assertThat(compared.out() + compared.err()).doesNotContain("secret");
        }
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                assertThat(Files.readString(file, StandardCharsets.ISO_8859_1))
                        .as(file.toString())
                        .doesNotContain("secret");
            }
        }
    }
}
