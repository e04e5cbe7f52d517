package dev.loupe.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Photo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avutil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LargeVideosTest {
    @TempDir
    private Path folder;

    private static FrameSource open(Path file) {
        return new VideoFormat().open(file, () -> 10);
    }

    private static List<Frame> frames(FrameSource source) {
        return Stream.generate(source::next)
                .takeWhile(Optional::isPresent)
                .map(Optional::get)
                .toList();
    }

    private static double mean(Photo photo, int x, int y, int block, int channel) {
        return IntStream.range(0, block * block)
                .map(i -> Byte.toUnsignedInt(photo.pixels()[
                        3 * ((block * y + i / block) * photo.width() + block * x + i % block) + channel]))
                .average()
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({"h264.mp4, 2", "h264.mp4, 3", "hevc10.mov, 2", "mjpeg.avi, 4", "turned90.mp4, 2", "turned180.mp4, 4"})
    void aFrameReducedByTheSourceShowsTheSame(String name, int factor) throws Exception {
        Path file = Path.of(getClass().getResource("/videos/" + name).toURI());
        try (FrameSource whole = open(file);
                FrameSource small = open(file)) {
            assertThat(small.reduceFrames(factor)).isTrue();
            Photo expected = frames(whole).get(5).colour().orElseThrow().get();
            Frame frame = frames(small).get(5);
            Photo photo = frame.colour().orElseThrow().get();
            assertThat(List.of(frame.image().width(), frame.image().height(), photo.width()))
                    .containsExactly(whole.width() / factor, whole.height() / factor, whole.width() / factor);
            for (int i = 0; i < 12; i++) {
                int x = (1 + 2 * (i % 2)) * photo.width() / 4;
                int y = (1 + 2 * (i / 2 % 2)) * photo.height() / 4;
                assertThat(mean(photo, x, y, 1, i / 4)).isCloseTo(mean(expected, x, y, factor, i / 4), within(6.0));
            }
        }
    }

    @Test
    void aTurnedFrameThatWouldBeCutIsLeftToTheCaller() throws Exception {
        try (FrameSource source =
                open(Path.of(getClass().getResource("/videos/" + "turned90.mp4").toURI()))) {
            assertThat(source.reduceFrames(3)).isFalse();
            assertThat(source.next().orElseThrow().image().width()).isEqualTo(48);
        }
    }

    private Path film() {
        return Films.encode(
                folder.resolve("large.mov"),
                0,
                12,
                codec -> codec.codec_id(avcodec.AV_CODEC_ID_MPEG4)
                        .pix_fmt(avutil.AV_PIX_FMT_YUV420P)
                        .width(1536)
                        .height(864)
                        .gop_size(1)
                        .bit_rate(50_000_000),
                (frame, plane) -> plane == 0 ? 40 + 10 * frame : 128);
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "2, 2", "64, 8"})
    void decodingTakesNoMoreThreadsThanItMay(int allowed, int expected) {
        VideoAddress address = VideoAddress.of(film());
        try (VideoDecoder decoder = new VideoDecoder(address, new Demuxer(address, false, Map.of()))) {
            decoder.open(allowed, 0);
            assertThat(decoder.threads()).isEqualTo(expected);
        }
    }

    @Test
    void severalThreadsGiveEveryFrameInOrder() {
        try (FrameSource source = open(film())) {
            assertThat(frames(source).stream().map(frame -> (frame.image().at(700, 400) - 35) / 10))
                    .containsExactlyElementsOf(IntStream.range(0, 12).boxed().toList());
            assertThat(source.warnings()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 10})
    void aBrokenPacketCostsOnlyItsOwnFrame(int broken) throws IOException {
        Path file = film();
        byte[] bytes = Files.readAllBytes(file);
        int[] starts = IntStream.range(0, bytes.length - 4)
                .filter(i -> ByteBuffer.wrap(bytes).getInt(i) == 0x1B6)
                .toArray();
        Arrays.fill(bytes, starts[broken] - 8, starts[broken + 1] - 8, (byte) 0xFF);
        try (FrameSource source = open(Files.write(file, bytes))) {
            assertThat(frames(source).stream().map(frame -> Math.round(10 * frame.time())))
                    .containsExactlyElementsOf(IntStream.range(0, 12)
                            .filter(i -> i != broken)
                            .mapToObj(i -> (long) i)
                            .toList());
            assertThat(source.warnings()).singleElement().asString().contains("damaged");
        }
    }
}
