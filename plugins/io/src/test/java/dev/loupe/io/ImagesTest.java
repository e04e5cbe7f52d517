package dev.loupe.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.UnreadableFrameException;
import dev.loupe.opencv.OpenCv;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgcodecs.Imgcodecs;

class ImagesTest {
    @TempDir
    private Path folder;

    @BeforeAll
    static void load() {
        OpenCv.load();
    }

    /** Every grey once, in rows of 32. */
    private static Mat ramp() {
        Mat ramp = new Mat(8, 32, CvType.CV_8UC1);
        IntStream.range(0, 256).forEach(i -> ramp.put(i / 32, i % 32, i));
        return ramp;
    }

    private static byte[] encode(String extension, Mat picture) {
        MatOfByte bytes = new MatOfByte();
        Imgcodecs.imencode(extension, picture, bytes);
        return bytes.toArray();
    }

    private void write(String name, Mat picture) throws IOException {
        Files.write(
                folder.resolve(name),
                encode(name.substring(name.lastIndexOf('.')).toLowerCase(Locale.ROOT), picture));
    }

    private FrameSource open() {
        return new ImageFolderFormat().open(folder, () -> 10);
    }

    private void assertReadsAsTheRamp() {
        Image image = InputsTest.readAll(open()).get(0).image();
        assertThat(IntStream.range(0, 256)).allMatch(i -> image.at(i % 32, i / 32) == i);
    }

    @ParameterizedTest
    @CsvSource({"png, 257", "png, 256", "tiff, 16", "png, 16.0588", "pgm, 4", "png, 4.0117", "png, 1"})
    void sixteenBitsGiveTheGreysOfEight(String extension, double gain) throws IOException {
        Mat deep = new Mat();
        ramp().convertTo(deep, CvType.CV_16U, gain);
        write("0." + extension, deep);
        assertReadsAsTheRamp();
    }

    @Test
    void aDarkFirstImageDoesNotSetTheDepth() throws IOException {
        write("0.png", new Mat(8, 32, CvType.CV_16UC1, new Scalar(160)));
        write("1.png", new Mat(8, 32, CvType.CV_16UC1, new Scalar(4000)));
        assertThat(InputsTest.readAll(open()))
                .map(frame -> frame.image().at(0, 0))
                .containsExactly(10, 250);
    }

    @ParameterizedTest
    @CsvSource({"a 0.PNG, 3", "0.png, 4", "0.bmp, 3", "0.webp, 3", "0.TIF, 1"})
    void colourAndAlphaGiveTheSameGreys(String name, int channels) throws IOException {
        Mat picture = new Mat();
        Mat opaque = new Mat(8, 32, CvType.CV_8UC1, new Scalar(255));
        Core.merge(List.of(ramp(), ramp(), ramp(), opaque).subList(0, channels), picture);
        write(name, picture);
        assertReadsAsTheRamp();
    }

    @ParameterizedTest
    @CsvSource({"6, 1, 8", "3, 2, 32", "8, 3, 8"})
    void exifRotationIsApplied(byte orientation, int turns, int width) throws IOException {
        byte[] jpeg = encode(".jpg", ramp());
        byte[] exif = java.util.HexFormat.of()
                .parseHex("ffe100224578696600004d4d002a000000080001011200030000000100ff000000000000");
        exif[29] = orientation;
        Files.write(
                folder.resolve("0.jpg"),
                ByteBuffer.allocate(jpeg.length + exif.length)
                        .put(jpeg, 0, 2)
                        .put(exif)
                        .put(jpeg, 2, jpeg.length - 2)
                        .array());
        try (FrameSource source = open()) {
            assertThat(source.quarterTurns()).isEqualTo(turns);
            assertThat(source.next().orElseThrow().image().width()).isEqualTo(width);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {".jpg", ".png"})
    void aTruncatedImageIsUnreadable(String extension) throws IOException {
        write("0" + extension, ramp());
        byte[] whole = encode(extension, ramp());
        Files.write(folder.resolve("1" + extension), Arrays.copyOf(whole, whole.length - 30));
        try (FrameSource source = open()) {
            source.next();
            assertThatThrownBy(source::next).isInstanceOf(UnreadableFrameException.class);
        }
    }

    @Test
    void aHugeImageIsRefusedByItsHeader() throws IOException {
        Files.write(
                folder.resolve("0.png"),
                ByteBuffer.wrap(encode(".png", ramp()))
                        .putInt(16, 20_000)
                        .putInt(20, 10_001)
                        .array());
        assertThatThrownBy(this::open).hasMessageContaining("20000x10001 is over the limit of 200 megapixels");
        assertThat(ImageFile.sizeOf("P5\n# note\n30000 9\n255\n".getBytes(StandardCharsets.UTF_8)))
                .contains(new Size(30_000, 9));
        assertThat(Stream.of(".webp", ".bmp", ".tif", ".jpg"))
                .allSatisfy(kind ->
                        assertThat(ImageFile.sizeOf(encode(kind, ramp()))).contains(new Size(32, 8)));
    }

    @ParameterizedTest
    @CsvSource({
        "1305031229.5, 1305031229.75, 1305031229.75",
        "1403638538500000000, 1403638538750000000, 1403638538.75",
        "0000000001, 0000000005, 0.1",
        "20240101120000, 20240101120005, 0.1",
        "1.5, 2.5, 0.1"
    })
    void namesAreTimesOnlyIfTheyLookLikeEpochTimes(String first, String second, double time) throws IOException {
        write(first + ".png", ramp());
        write(second + ".png", ramp());
        assertThat(InputsTest.readAll(open()).get(1).time()).isCloseTo(time, within(1e-6));
    }

    @Test
    void depthImagesAndStrayPicturesAreLeftOutAndTwoCamerasRefused() throws IOException {
        for (String name : List.of("f0.color.png", "f0.depth.png", "f1.color.png", "f1.depth.png", "trajectory.png")) {
            write(name, ramp());
        }
        FrameSource source = open();
        assertThat(InputsTest.readAll(source)).hasSize(2);
        assertThat(source.warnings()).singleElement().asString().contains("left out 3");
        write("f0.right.png", ramp());
        write("f1.right.png", ramp());
        assertThatThrownBy(this::open).hasMessageContaining("several series");
    }
}
