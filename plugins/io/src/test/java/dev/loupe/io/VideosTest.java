package dev.loupe.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.net.httpserver.HttpServer;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VideosTest {
    @TempDir
    private Path folder;

    static byte[] video(String name) throws IOException {
        try (InputStream in = VideosTest.class.getResourceAsStream("/videos/" + name)) {
            return in.readAllBytes();
        }
    }

    private FrameSource open(String name, byte[] bytes) throws IOException {
        return new VideoFormat().open(Files.write(folder.resolve(name), bytes), () -> 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"h264.mp4", "h264.mkv", "hevc.mp4", "hevc10.mov", "mjpeg.avi", "vp9.mkv"})
    void everyCodecGivesTheSameFrames(String name) throws IOException {
        FrameSource source = open(name, video(name));
        List<Frame> frames = InputsTest.readAll(source);
        assertThat(frames).hasSize(12).allSatisfy(frame -> {
            assertThat(frame.time()).isCloseTo(frame.index() / 10.0, within(1e-9));
            // The grey may be in the range that the file stores, or stretched to the full one.
            int stored = 40 + 10 * frame.index();
            int grey = frame.image().at(50, 10);
            assertThat(Math.min(Math.abs(grey - stored), Math.abs(grey - (stored - 16) * 255.0 / 219)))
                    .isLessThan(3);
        });
        byte[] colours = frames.get(5).colour().orElseThrow().get().pixels();
        assertThat(Byte.toUnsignedInt(colours[3 * (40 * 64 + 50) + 2])).isGreaterThan(240);
        assertThat(Byte.toUnsignedInt(colours[3 * (40 * 64 + 50)])).isLessThan(15);
        assertThat(source.warnings()).isEmpty();
    }

    @Test
    void aVariableRateKeepsEachFramesTime() throws IOException {
        FrameSource source = open("v.mp4", video("variable.mp4"));
        assertThat(InputsTest.readAll(source))
                .hasSize(12)
                .allSatisfy(frame ->
                        assertThat(frame.time()).isCloseTo(frame.index() * (frame.index() + 1) / 10.0, within(1e-9)));
        assertThat(source.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"90, 48, 40, 8", "180, 64, 56, 40", "270, 48, 8, 56"})
    void aRotationTagIsApplied(int degrees, int width, int whiteX, int whiteY) throws IOException {
        try (FrameSource source = open("v.mp4", video("turned" + degrees + ".mp4"))) {
            Frame frame = source.next().orElseThrow();
            assertThat(source.quarterTurns()).isEqualTo(degrees / 90);
            assertThat(List.of(
                            source.width(), frame.colour().orElseThrow().get().width()))
                    .containsOnly(width);
            assertThat(frame.image().at(whiteX, whiteY)).isGreaterThan(225);
        }
    }

    @ParameterizedTest
    @CsvSource({"h264.mp4, 0.85", "h264.mkv, 0.7", "mjpeg.avi, 0.75"})
    void aTruncatedVideoGivesItsFirstFramesAndAWarning(String name, double share) throws IOException {
        byte[] whole = video(name);
        FrameSource source = open(name, Arrays.copyOf(whole, (int) (share * whole.length)));
        assertThat(InputsTest.readAll(source)).hasSizeBetween(2, 11);
        assertThat(source.warnings()).singleElement().asString().contains("cut short");
    }

    @Test
    void anMp4WithoutItsIndexIsExplained() {
        assertThatThrownBy(() -> open("v.mp4", Arrays.copyOf(video("hevc.mp4"), 300)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("before its index was written");
    }

    @Test
    void aStreamIsReadByItsUrlButNeverThroughALocalFile() throws IOException {
        AtomicInteger requests = new AtomicInteger();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
        server.createContext("/live.ts", exchange -> {
            requests.incrementAndGet();
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(video("h264.ts"));
            exchange.close();
        });
        server.start();
        try {
            String url = "http://127.0.0.1:" + server.getAddress().getPort() + "/live.ts";
            Map.of(
                            "list.m3u8",
                                    "#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:1.2,\n" + url + "\n#EXT-X-ENDLIST\n",
                            "list.mp4", "ffconcat version 1.0\nfile '" + url + "'\n")
                    .forEach((name, text) -> assertThatThrownBy(() -> open(name, text.getBytes(StandardCharsets.UTF_8)))
                            .isInstanceOf(InputException.class));
            assertThat(requests).hasValue(0);

            FrameSource stream = new VideoFormat().openLive(url, () -> 1).orElseThrow();
            assertThat(stream.isLive()).isTrue();
            assertThat(InputsTest.readAll(stream)).hasSize(12);
            assertThatThrownBy(() -> new VideoFormat()
                            .openLive(url.replace("//", "//me:secret@").replace("live", "gone"), () -> 1))
                    .hasMessageContaining("404")
                    .hasMessageNotContaining("secret");
        } finally {
            server.stop(0);
        }
    }

    @Test
    void aCameraThatIsNotThereIsNamed() {
        String address = "camera:" + folder.resolve("video0");
        assertThatThrownBy(() -> new VideoFormat().openLive(address, () -> 1))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith(address);
    }

    @Test
    void aVideoOfSixteenBitsIsStretchedOverItsRange() throws IOException {
        byte[] header = "YUV4MPEG2 W64 H48 F10:1 Ip A1:1 Cmono16\nFRAME\n".getBytes(StandardCharsets.US_ASCII);
        ByteBuffer file = ByteBuffer.allocate(header.length + 2 * 64 * 48)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(header);
        IntStream.range(0, 64 * 48).forEach(i -> file.putShort((short) (7700 + 3 * (i % 64))));
        Image image =
                InputsTest.readAll(open("thermal.y4m", file.array())).get(0).image();
        assertThat(List.of(image.at(0, 9), image.at(21, 9), image.at(63, 9))).containsExactly(0, 85, 255);
    }
}
