package dev.loupe.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avutil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A video's frames are those that a player shows. */
class PresentationTest {
    @TempDir
    private Path folder;

    private static FrameSource open(Path file) {
        return new VideoFormat().open(file, () -> 1);
    }

    private Frame grey(String tags, IntBinaryOperator value) throws IOException {
        StringBuilder video = new StringBuilder("YUV4MPEG2 W12 H8 F20:1 Cmono " + tags + "\nFRAME\n");
        IntStream.range(0, 96).forEach(i -> video.append((char) value.applyAsInt(i % 12, i / 12)));
        return InputsTest.readAll(open(Files.writeString(folder.resolve("v.y4m"), video)))
                .get(0);
    }

    @Test
    void pixelsThatAreNotSquareAreStretched() throws IOException {
        Frame frame = grey("Ip A2:1", (x, y) -> x < 6 ? 20 : 120);
        assertThat(List.of(
                        frame.image().width(),
                        frame.colour().orElseThrow().get().width()))
                .containsOnly(24);
        assertThat(List.of(frame.image().at(8, 3), frame.image().at(15, 3))).containsExactly(20, 120);
    }

    @ParameterizedTest
    @CsvSource({"It, 0", "Ib, 1"})
    void onlyTheEarlierFieldIsKept(String order, int earlier) throws IOException {
        Image image =
                grey(order + " A1:1", (x, y) -> y % 2 == earlier ? 40 + x : 120).image();
        assertThat(IntStream.range(0, 8).map(y -> image.at(5, y))).containsOnly(45);
    }

    @ParameterizedTest
    @CsvSource({
        "-1, 0, 0, 1, 56, 8, 8, 40",
        "1, 0, 0, -1, 8, 40, 56, 8",
        "0, 1, 1, 0, 8, 8, 40, 56",
        "0, -1, -1, 0, 40, 56, 8, 8"
    })
    void aFlipInTheDisplayMatrixIsNoTurn(int a, int b, int c, int d, int whiteX, int whiteY, int redX, int redY)
            throws IOException {
        byte[] video = VideosTest.video("hevc.mp4");
        ByteBuffer.wrap(video)
                .position(new String(video, StandardCharsets.ISO_8859_1).indexOf("tkhd") + 44)
                .putInt(a << 16)
                .putInt(b << 16)
                .putInt(0)
                .putInt(c << 16)
                .putInt(d << 16);
        Image image = InputsTest.readAll(open(Files.write(folder.resolve("v.mp4"), video)))
                .get(0)
                .image();
        assertThat(image.at(whiteX, whiteY)).isGreaterThan(225);
        assertThat(image.at(redX, redY)).isCloseTo(81, within(3));
    }

    /** The codes of sRGB 200, 40, 40, worked out from each standard; HDR has its white at 203 cd/m2. */
    @ParameterizedTest
    @CsvSource({
        "yuv420p, 6, 2, 2, 1, 91, 104, 198",
        "yuv420p, 1, 1, 1, 1, 80, 112, 198",
        "yuv420p, 1, 1, 1, 2, 74, 110, 208",
        "yuv444p, 1, 1, 1, 2, 74, 110, 208",
        "yuv444p10le, 1, 1, 1, 1, 318, 448, 793",
        "yuv444p10le, 9, 9, 14, 1, 383, 430, 681",
        "yuv444p10le, 9, 9, 18, 1, 367, 434, 675",
        "yuv420p10le, 9, 9, 16, 1, 375, 468, 588"
    })
    void coloursComeOutAsSrgb(
            String format, int matrix, int primaries, int transfer, int range, int y, int cb, int cr) {
        Path file = Films.encode(
                folder.resolve("v.mkv"),
                0,
                2,
                codec -> codec.codec_id(avcodec.AV_CODEC_ID_FFV1)
                        .pix_fmt(avutil.av_get_pix_fmt(format))
                        .colorspace(matrix)
                        .color_primaries(primaries)
                        .color_trc(transfer)
                        .color_range(range),
                (frame, plane) -> new int[] {y, cb, cr}[plane]);
        byte[] seen = InputsTest.readAll(open(file))
                .get(0)
                .colour()
                .orElseThrow()
                .get()
                .pixels();
        assertThat(new double[] {seen[2] & 0xFF, seen[1] & 0xFF, seen[0] & 0xFF})
                .containsExactly(
                        new double[] {200, 40, 40}, within(transfer == avutil.AVCOL_TRC_ARIB_STD_B67 ? 7.0 : 2.0));
    }

    @ParameterizedTest
    @CsvSource({"v.mp4, 0", "v.mp4, -7", "v.mkv, 0", "v.nut, 0"})
    void skippingLandsOnTheSameFrameAsReading(String name, int first) {
        Path file = Films.encode(
                folder.resolve(name),
                first,
                150,
                codec -> codec.codec_id(avcodec.AV_CODEC_ID_MPEG4)
                        .pix_fmt(avutil.AV_PIX_FMT_YUV420P)
                        .gop_size(12)
                        .max_b_frames(2),
                (frame, plane) -> plane == 0 ? 40 + frame : 128);
        List<Frame> all = InputsTest.readAll(open(file));
        assertThat(all).hasSize(150);
        for (int step : new int[] {3, 23, 70}) {
            try (FrameSource source = open(file)) {
                assertThat(source.frameCount().orElse(150)).isEqualTo(150);
                for (int i = step; i < 150; i += step + 1) {
                    source.skip(step);
                    Frame frame = source.next().orElseThrow();
                    assertThat(List.of(
                                    frame.index(), frame.time(), frame.image().at(9, 9)))
                            .isEqualTo(List.of(
                                    i, all.get(i).time(), all.get(i).image().at(9, 9)));
                }
                source.skip(step);
                assertThat(source.next()).isEmpty();
                assertThat(source.warnings()).isEmpty();
            }
        }
    }
}
