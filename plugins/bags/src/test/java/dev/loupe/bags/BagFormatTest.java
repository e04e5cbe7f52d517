package dev.loupe.bags;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.input.Photo;
import dev.loupe.api.input.TextFile;
import dev.loupe.formats.EurocCalibration;
import dev.loupe.formats.OpenCvCalibration;
import dev.loupe.io.ImageFolderFormat;
import dev.loupe.io.VideoFormat;
import dev.loupe.opencv.OpenCv;
import dev.loupe.testkit.Mutations;
import dev.loupe.testkit.Recordings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Bags as inputs: real ones, and ones that are written here in every container. */
class BagFormatTest {
    private static final int WIDTH = 64;
    private static final int HEIGHT = 48;
    private static final long START = 1_700_000_000_000_000_000L;
    private static final double[] LENS = {60, 61, 32, 24};

    @TempDir
    private Path folder;

    /** What an input gave. */
    private record Reading(List<Frame> frames, List<String> warnings, OptionalInt promised) {
        static Reading of(Path bag) {
            return of(open(bag, Optional.empty()));
        }

        static Reading of(Path bag, String topic) {
            return of(open(bag, Optional.of(topic)));
        }

        static Reading of(FrameSource source) {
            try (source) {
                List<String> warnings = new ArrayList<>();
                List<Frame> frames = Stream.generate(() -> source.nextReadable(warnings::add))
                        .takeWhile(Optional::isPresent)
                        .map(Optional::get)
                        .toList();
                warnings.addAll(source.warnings());
                return new Reading(frames, warnings, source.frameCount());
            }
        }
    }

    private record Choice(double framesPerSecond, Optional<String> topic) implements InputFormat.Settings {}

    private static FrameSource open(Path bag, Optional<String> topic) {
        return new BagFormat().open(bag, new Choice(1, topic));
    }

    private static byte[] noise(int seed) {
        byte[] grey = new byte[WIDTH * HEIGHT];
        new Random(seed).nextBytes(grey);
        return grey;
    }

    private static RosMessage noisy(String topic, int number) {
        return RosMessage.image(
                topic, START + number * 50_000_000L, WIDTH, HEIGHT, "mono8", false, WIDTH, noise(number));
    }

    private static List<RosMessage> film(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(n -> noisy("/cam/image_raw", n))
                .toList();
    }

    private static byte[] pixels(Frame frame) {
        byte[] grey = new byte[frame.image().width() * frame.image().height()];
        for (int y = 0; y < frame.image().height(); y++) {
            frame.image()
                    .pixels()
                    .get(
                            y * frame.image().stride(),
                            grey,
                            y * frame.image().width(),
                            frame.image().width());
        }
        return grey;
    }

    private static int sum(Frame frame) {
        byte[] grey = pixels(frame);
        return IntStream.range(0, grey.length)
                .map(i -> Byte.toUnsignedInt(grey[i]))
                .sum();
    }

    private static void isTheFilm(List<Frame> frames) {
        for (int n = 0; n < frames.size(); n++) {
            assertThat(frames.get(n).index()).isEqualTo(n);
            assertThat(frames.get(n).time()).isCloseTo(1.7e9 + 0.05 * n, within(1e-6));
            assertThat(pixels(frames.get(n))).isEqualTo(noise(n));
        }
    }

    private static Optional<Calibration> calibrationOf(Path bag) {
        try (FrameSource source = open(bag, Optional.empty())) {
            return source.calibration();
        }
    }

    @Test
    void aRealRos1BagGivesItsImagesAtTheirHeadersTimesWithItsCalibration() {
        Path bag = Recordings.path("bags/tiny_svo.bag");
        Reading reading = Reading.of(bag);
        assertThat(reading.promised()).hasValue(10);
        assertThat(reading.warnings()).isEmpty();
        assertThat(reading.frames()).hasSize(10);
        assertThat(sum(reading.frames().get(0))).isEqualTo(20965669);
        assertThat(reading.frames().get(9).time()).isCloseTo(1363639135.756995016, within(1e-6));
        Calibration lens = calibrationOf(bag).orElseThrow();
        assertThat(lens.number("fx")).isEqualTo(414.53614481293);
        assertThat(lens.number("cy")).isEqualTo(240.076451079671);
        assertThat(lens.values().get("distortion"))
                .isEqualTo(List.of(
                        -0.283076309221788, 0.0666741033311962, 0.000895882002804517, 0.000778261034630782, 0.0));
    }

    @Test
    void realBagsWithSeveralCamerasListThemAndGiveTheChosenOne() {
        Path mcap = Recordings.path("bags/tiny.mcap");
        assertThatThrownBy(() -> Reading.of(mcap))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(
                        "several cameras", "--topic", "/dvs/image_raw", "4 messages", "/dvs1/image_raw");
        assertThatThrownBy(() -> Reading.of(mcap, "/other"))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("/other", "/dvs1/image_raw");
        List<Frame> frames = Reading.of(mcap, "dvs1/image_raw").frames();
        assertThat(frames).hasSize(3);
        assertThat(sum(frames.get(2))).isEqualTo(4930895);
        assertThat(frames.get(0).time()).isCloseTo(1540820281.410297132, within(1e-6));
        Photo photo = OpenCv.photoOf(
                Reading.of(Recordings.path("bags/compressed.bag"), "/spot/camera/hand_color/image/compressed")
                        .frames()
                        .get(0));
        assertThat(List.of(photo.width(), photo.height(), photo.channels())).containsExactly(640, 480, 3);
    }

    @Test
    void realRos2BagsAreReadOrTheirFaultIsNamed() {
        Reading reading = Reading.of(Recordings.path("bags/ros2_images"));
        assertThat(reading.frames()).extracting(Frame::time).containsExactly(0.0, 1.0, 2.0);
        assertThat(pixels(reading.frames().get(2))).containsExactly(0, 128, 128, 255);
        assertThat(reading.warnings()).isEmpty();
        assertThatThrownBy(() -> Reading.of(Recordings.path("bags/ros2_all_types.mcap"), "/test/sensor_msgs/image"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("30 bytes in rows of 1920 are no rgb8 image of 640x480");
    }

    @ParameterizedTest
    @EnumSource(BagKind.class)
    void everyContainerGivesAllFramesAndWhatIsLeftOfThemWhenCutShort(BagKind kind) throws Exception {
        Path bag = kind.write(folder, "a b%20#c", film(0, 90));
        assertThat(new BagFormat().fit(bag)).isEqualTo(InputFormat.Fit.EXACT);
        Reading whole = Reading.of(bag);
        assertThat(whole.promised()).hasValue(90);
        assertThat(whole.warnings()).isEmpty();
        assertThat(whole.frames()).hasSize(90);
        isTheFilm(whole.frames());

        Files.write(bag, Arrays.copyOf(Files.readAllBytes(bag), (int) Files.size(bag) * 2 / 3));
        Reading cut = Reading.of(bag);
        assertThat(cut.warnings()).anyMatch(warning -> warning.contains("cut short"));
        assertThat(cut.frames()).hasSizeBetween(45, 60);
        isTheFilm(cut.frames());
    }

    @ParameterizedTest
    @EnumSource(names = {"ROS1_BZ2", "ROS1_LZ4", "MCAP", "MCAP_ZSTD", "MCAP_LZ4"})
    void aDamagedChunkIsReportedAndTheLaterOnesAreRead(BagKind kind) throws Exception {
        Path bag = kind.write(folder, "a", film(0, 28));
        byte[] bytes = Files.readAllBytes(bag);
        bytes[bytes.length / 2 + 1000] ^= 0x55;
        Reading reading = Reading.of(Files.write(bag, bytes));
        assertThat(reading.warnings()).singleElement().asString().contains("is damaged before byte");
        assertThat(pixels(reading.frames().get(reading.frames().size() - 1))).isEqualTo(noise(27));
    }

    @ParameterizedTest
    @EnumSource(BagKind.class)
    void anyDamageGivesFramesOrAnErrorThatNamesTheFile(BagKind kind) throws Exception {
        List<RosMessage> small =
                new ArrayList<>(List.of(RosMessage.cameraInfo("/camera_info", 4, 2, LENS, "plumb_bob", 0, 0, 0, 0, 0)));
        IntStream.range(1, 8)
                .forEach(n -> small.add(RosMessage.image("/image", n, 4, 2, "mono8", false, 4, new byte[8])));
        Path bag = kind.write(folder, "a", small);
        byte[] whole = Files.readAllBytes(bag);
        Random random = new Random(1);
        for (int trial = 0; trial < 150; trial++) {
            byte[] bytes = Arrays.copyOf(whole, trial % 5 == 0 ? 1 + random.nextInt(whole.length) : whole.length);
            random.ints(3, 0, bytes.length).forEach(at -> bytes[at] = (byte) (at * 31 % 3 == 0 ? 0xFF : at * 31));
            Files.write(bag, bytes);
            Mutations.parsesOrExplains(bag.toString(), () -> {
                Reading.of(bag);
                calibrationOf(bag);
            });
        }
    }

    @Test
    void aRos2FolderIsReadInTheOrderOfItsNumbersAndNamesWhatIsMissing() throws Exception {
        Path bag = folder.resolve("walk");
        BagKind.DB3.write(bag, "walk_0", film(0, 3));
        BagKind.DB3.write(bag, "walk_2", film(3, 6));
        BagKind.DB3.write(bag, "walk_10", film(6, 9));
        assertThat(new BagFormat().fit(bag)).isEqualTo(InputFormat.Fit.EXACT);
        assertThat(Reading.of(bag).frames()).hasSize(9).satisfies(frames -> isTheFilm(List.copyOf(frames)));
        Files.writeString(
                bag.resolve("metadata.yaml"),
                "rosbag2_bagfile_information:\n  relative_file_paths:\n    - walk_0.db3\n    - walk/walk_1.db3\n");
        assertThat(Reading.of(bag).warnings()).singleElement().asString().contains("walk_1.db3, which is missing");
        Files.write(bag.resolve("walk_11.db3.zstd"), new byte[9]);
        assertThatThrownBy(() -> Reading.of(bag)).hasMessageContaining("zstd -d");
    }

    /** Each tile is two rows of two pixels of one colour: red 200, green 100 and blue 40, or grey. Rows are padded. */
    @ParameterizedTest
    @CsvSource({
        "mono8, 6464, 6464, 100 100 100",
        "mono16, 64006400, 64006400, 100 100 100",
        "rgb8, c86428c86428, c86428c86428, 40 100 200",
        "bgr8, 2864c82864c8, 2864c82864c8, 40 100 200",
        "rgba8, c86428ffc86428ff, c86428ffc86428ff, 40 100 200",
        "bgra8, 2864c8ff2864c8ff, 2864c8ff2864c8ff, 40 100 200",
        "bayer_rggb8, c864, 6428, 40 100 200",
        "bayer_bggr8, 2864, 64c8, 40 100 200",
        "bayer_gbrg8, 6428, c864, 40 100 200",
        "bayer_grbg8, 64c8, 2864, 40 100 200",
        "bayer_rggb16, c8006400, 64002800, 40 100 200",
        "yuv422, 577ab07a, 577ab07a, 40 100 200",
        "yuv422_yuy2, 7a577ab0, 7a577ab0, 40 100 200"
    })
    void everyEncodingGivesItsColours(String encoding, String upper, String lower, String expected) throws Exception {
        String rows = upper.repeat(WIDTH / 2) + "ffff" + lower.repeat(WIDTH / 2) + "ffff";
        RosMessage image = RosMessage.image(
                "/image",
                START,
                WIDTH,
                HEIGHT,
                encoding,
                true,
                rows.length() / 4,
                HexFormat.of().parseHex(rows.repeat(HEIGHT / 2)));
        Frame frame = Reading.of(BagKind.MCAP.write(folder, "a", List.of(image)))
                .frames()
                .get(0);
        int[] bgr = Stream.of(expected.split(" ")).mapToInt(Integer::parseInt).toArray();
        Photo photo = OpenCv.photoOf(frame);
        for (int channel = 0; channel < photo.channels(); channel++) {
            assertThat(Byte.toUnsignedInt(photo.pixels()[(9 * WIDTH + 9) * photo.channels() + channel]))
                    .isCloseTo(bgr[channel], within(2));
        }
        assertThat((double) frame.image().at(9, 9))
                .isCloseTo(0.114 * bgr[0] + 0.587 * bgr[1] + 0.299 * bgr[2], within(2.0));
    }

    @Test
    void depthAndACompressedCopyAreNoFurtherCamerasAndABadImageIsOneFrame() throws Exception {
        List<RosMessage> messages = new ArrayList<>(film(0, 10));
        messages.add(noisy("/cam/depth/image_raw", 0));
        messages.add(RosMessage.compressed("/cam/image_raw/compressed", START, "jpeg", new byte[4]));
        messages.add(RosMessage.image("/cam/image_raw", START + 500_000_000, 4, 4, "32FC1", false, 16, new byte[64]));
        messages.add(noisy("/cam/image_raw", 11));
        Reading reading = Reading.of(BagKind.ROS1.write(folder, "a", messages));
        assertThat(reading.frames()).hasSize(11);
        assertThat(reading.frames().get(10).index()).isEqualTo(11);
        assertThat(reading.warnings()).singleElement().asString().contains("frame 10", "'32FC1' cannot be read");
    }

    @Test
    void imagesWithNoStampTakeTheTimeOfTheirRecording() throws Exception {
        RosMessage unstamped = RosMessage.image("/image", 0, WIDTH, HEIGHT, "mono8", false, WIDTH, noise(0));
        Reading reading = Reading.of(BagKind.ROS1.write(folder, "a", List.of(unstamped, unstamped)));
        assertThat(reading.frames()).extracting(Frame::time).containsExactly(1000.0, 1001.0);
        assertThat(reading.warnings()).singleElement().asString().contains("no time in their headers");
    }

    @Test
    void theCalibrationIsThatOfTheImagesOwnCameraAndRectification() throws Exception {
        RosMessage info =
                RosMessage.cameraInfo("/cam/camera_info", WIDTH, HEIGHT, LENS, "equidistant", 0.1, 0.01, 0, 0);
        Calibration raw = calibrationOf(BagKind.DB3.write(folder, "raw", List.of(noisy("/cam/image_raw", 0), info)))
                .orElseThrow();
        assertThat(raw.values())
                .containsEntry("model", "fisheye")
                .containsEntry("fy", 61.0)
                .containsEntry("distortion", List.of(0.1, 0.01, 0.0, 0.0));
        Calibration rectified = calibrationOf(
                        BagKind.DB3.write(folder, "rect", List.of(noisy("/cam/image_rect_color", 0), info)))
                .orElseThrow();
        assertThat(rectified.values())
                .containsEntry("model", "pinhole")
                .containsEntry("fx", 54.0)
                .containsEntry("distortion", List.of(0.0, 0.0, 0.0, 0.0));
        assertThat(calibrationOf(BagKind.DB3.write(folder, "other", List.of(noisy("/rear/image_raw", 0), info))))
                .isEmpty();
        assertThat(calibrationOf(BagKind.DB3.write(
                        folder,
                        "never",
                        List.of(
                                noisy("/image", 0),
                                RosMessage.cameraInfo("/camera_info", WIDTH, HEIGHT, new double[4], "")))))
                .isEmpty();
    }

    @Test
    void aBinnedRegionIsCalibratedAsInRossFiles() throws Exception {
        RosMessage info = RosMessage.cameraInfo(
                "/camera_info", 200, 100, LENS, new long[] {2, 4, 10, 6, 80, 128}, "plumb_bob", 0.1, 0, 0, 0, 0);
        TextFile file = new TextFile("ost.yaml", """
        image_width: 200
        image_height: 100
        camera_matrix: {data: [60, 0, 32, 0, 61, 24, 0, 0, 1]}
        distortion_coefficients: {data: [0.1, 0, 0, 0, 0]}
        binning_x: 2
        binning_y: 4
        roi: {x_offset: 10, y_offset: 6, height: 80, width: 128}
        """);
        assertThat(calibrationOf(BagKind.ROS1.write(folder, "a", List.of(noisy("/image", 0), info)))
                        .orElseThrow()
                        .values())
                .containsAllEntriesOf(Map.of("width", 64.0, "height", 20.0, "fx", 30.0, "cx", 10.75))
                .isEqualTo(new OpenCvCalibration().read(file).orElseThrow().values());
    }

    @ParameterizedTest
    @CsvSource({"prism, 0, 'prism'' is not supported'", "plumb_bob, NaN, no number"})
    void aCalibrationThatCannotBeUsedIsRefused(String model, double k1, String message) throws Exception {
        RosMessage info = RosMessage.cameraInfo("/camera_info", WIDTH, HEIGHT, LENS, model, k1, 0, 0, 0);
        Path bag = BagKind.ROS1.write(folder, "a", List.of(noisy("/image", 0), info));
        assertThatThrownBy(() -> calibrationOf(bag)).hasMessageContainingAll("/camera_info in " + bag, message);
    }

    /** A run is a function of these, so its trajectory is the same too. */
    @Test
    void aFlightHasTheSamePixelsTimesAndLensInEveryKindOfBagAsInAFolder() throws Exception {
        Calibration lens = new EurocCalibration()
                .read(TextFile.read(Recordings.path("euroc-mh05/sensor.yaml"), 1))
                .orElseThrow();
        double[] distortion = ((List<?>) lens.values().get("distortion"))
                .stream().mapToDouble(value -> (Double) value).toArray();
        double[] focal =
                Stream.of("fx", "fy", "cx", "cy").mapToDouble(lens::number).toArray();
        List<RosMessage> messages = new ArrayList<>(List.of(
                noisy("/rear/image_raw", 0),
                RosMessage.cameraInfo("/cam0/camera_info", 752, 480, focal, "plumb_bob", distortion)));
        Path images = Files.createDirectory(folder.resolve("images"));
        try (FrameSource video = new VideoFormat().open(Recordings.path("euroc-mh05/video.mp4"), () -> 1)) {
            for (int i = 0; i < 585; i++) {
                long stamp = 1403638538577829376L + i * 50_000_000L;
                byte[] grey = pixels(video.next().orElseThrow());
                messages.add(RosMessage.image("/cam0/image_raw", stamp, 752, 480, "mono8", false, 752, grey));
                Path file = Files.writeString(images.resolve(stamp + ".pgm"), "P5 752 480 255\n");
                Files.write(file, grey, StandardOpenOption.APPEND);
            }
        }
        List<Frame> expected =
                Reading.of(new ImageFolderFormat().open(images, () -> 1)).frames();
        for (BagKind kind : List.of(BagKind.ROS1, BagKind.DB3, BagKind.MCAP_ZSTD)) {
            FrameSource bag = open(kind.write(folder, "flight", messages), Optional.of("/cam0/image_raw"));
            assertThat(bag.calibration().orElseThrow().values()).isEqualTo(lens.values());
            assertThat(Reading.of(bag).frames()).hasSize(585).zipSatisfy(expected, (frame, own) -> {
                assertThat(frame.time()).isEqualTo(own.time());
                assertThat(frame.image().pixels()).isEqualTo(own.image().pixels());
            });
        }
    }
}
