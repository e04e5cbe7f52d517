package dev.loupe.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputFormat;
import dev.loupe.opencv.OpenCv;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StreamsTest {
    @TempDir
    private Path folder;

    private record Trusting(double framesPerSecond, boolean insecure) implements InputFormat.Settings {}

    private static FrameSource open(String url, boolean insecure, Map<String, String> environment) {
        return VideoFormat.open(
                VideoAddress.live(url).orElseThrow(), Optional.empty(), new Trusting(1, insecure), environment);
    }

    @Test
    void jpegsAreTimedByTheirArrivalHoweverLateTheyAreRead() throws IOException, InterruptedException {
        OpenCv.load();
        byte[] jpeg = OpenCv.toJpeg(new Mat(48, 64, CvType.CV_8U, Scalar.all(99)), 90);
        Semaphore wanted = new Semaphore(0);
        try (ServerSocket server = Servers.start((socket, in, out) -> {
            Servers.request(in);
            Servers.say(out, "HTTP/1.1 200 OK\r\nContent-Type: multipart/x-mixed-replace; boundary=next\r\n\r\n");
            for (int i = 0; i < 12; i++) {
                if (i == 10) {
                    wanted.acquire();
                }
                Thread.sleep(i >= 10 ? 600 : 0);
                Servers.say(out, "--next\r\nContent-Type: image/jpeg\r\nContent-Length: " + jpeg.length + "\r\n\r\n");
                out.write(jpeg);
                Servers.say(out, "\r\n");
            }
        })) {
            FrameSource source = open("http://127.0.0.1:" + server.getLocalPort() + "/", false, Map.of());
            wanted.release();
            Thread.sleep(1500);
            List<Frame> frames = InputsTest.readAll(source);
            assertThat(frames).hasSize(12).map(Frame::time).isSorted().doesNotHaveDuplicates();
            assertThat(frames.get(11).time() - frames.get(9).time()).isGreaterThan(0.3);
        }
    }

    @Test
    void rtpThatIsReadLateIsAllThereAndItsSilenceEndsIt() throws IOException, InterruptedException {
        try (DatagramSocket sender = new DatagramSocket(0, Servers.LOOPBACK)) {
            int port;
            try (DatagramSocket free = new DatagramSocket(0, Servers.LOOPBACK)) {
                port = free.getLocalPort() & ~1;
            }
            Semaphore steps = new Semaphore(0);
            CountDownLatch sent = new CountDownLatch(1);
            List<byte[]> packets = Servers.rtp(1400);
            int round = packets.size() / 1400;
            Servers.daemon(() -> {
                // Until the stream is open, slowly; then far more than a socket holds.
                for (int i = 0, left = 1000 * round; left > 0; i++) {
                    sender.send(new DatagramPacket(packets.get(i), packets.get(i).length, Servers.LOOPBACK, port));
                    left -= steps.availablePermits();
                    Thread.sleep(i % round == 0 ? (steps.availablePermits() > 0 ? 4 : 100) : 0);
                }
                sent.countDown();
                return null;
            });
            FrameSource source =
                    new VideoFormat().open(Files.writeString(folder.resolve("camera.sdp"), Servers.sdp(port)), () -> 1);
            steps.release();
            sent.await();
            assertThat(source.isLive()).isTrue();
            assertThat(InputsTest.readAll(source).size()).isGreaterThan(12 * 990);
            assertThat(source.warnings()).anyMatch(warning -> warning.contains("fell silent"));
        }
    }

    @Test
    void aWaitForASilentRtspServerCanBeInterrupted() throws IOException {
        try (ServerSocket server = Servers.start(Servers::serveRtsp);
                FrameSource source = open("rtsp://127.0.0.1:" + server.getLocalPort() + "/cam", false, Map.of())) {
            assertThat(source.next().orElseThrow().image().at(8, 8)).isGreaterThan(225);
            source.skip(11);
            Thread.currentThread().interrupt();
            assertThatThrownBy(() -> source.skip(99)).hasMessageContaining("interrupted");
            assertThat(Thread.interrupted()).isTrue();
            assertThat(source.next()).isPresent();
        }
    }

    @Test
    void aCertificateMustBeTrustedAndForItsHostAlsoThroughAProxy() throws IOException, GeneralSecurityException {
        List<String> asked = new CopyOnWriteArrayList<>();
        try (ServerSocket server = Servers.secure(folder);
                ServerSocket proxy = Servers.start((socket, in, out) -> {
                    asked.add(Servers.request(in).get(0));
                    try (Socket onward = new Socket(Servers.LOOPBACK, server.getLocalPort())) {
                        Servers.say(out, "HTTP/1.1 200 OK\r\n\r\n");
                        Servers.daemon(() -> socket.getInputStream().transferTo(onward.getOutputStream()));
                        onward.getInputStream().transferTo(out);
                    }
                })) {
            String url = "https://me:secret@localhost:" + server.getLocalPort() + "/live.ts";
            String pem = folder.resolve("own.pem").toString();
            String via = "127.0.0.1:" + proxy.getLocalPort();
            assertThatThrownBy(() -> open(url, false, Map.of()))
                    .hasMessageContainingAll("certificate", "--insecure")
                    .hasMessageNotContaining("secret");
            assertThatThrownBy(() -> open(url.replace("localhost", "127.0.0.1"), false, Map.of("SSL_CERT_FILE", pem)))
                    .hasMessageContaining("--insecure");
            assertThat(InputsTest.readAll(open(url, true, Map.of()))).hasSize(12);
            assertThat(InputsTest.readAll(open(
                            url,
                            false,
                            Map.of("SSL_CERT_FILE", pem, "HTTPS_PROXY", via, "no_proxy", "a.test,localhost"))))
                    .hasSize(12);
            assertThat(asked).isEmpty();
            assertThat(InputsTest.readAll(open(url, false, Map.of("SSL_CERT_FILE", pem, "HTTPS_PROXY", via))))
                    .hasSize(12);
            assertThat(asked).isNotEmpty().allMatch(line -> line.startsWith("CONNECT localhost:"));
            assertThatThrownBy(() -> open(url, false, Map.of("https_proxy", via)))
                    .hasMessageContaining("--insecure");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "rtsp://me:secret@cam/live",
                "rtsp://me:a@b/secret@cam/live",
                "rtsp://me:sec?ret@cam/live",
                "rtsp://cam/live?password=secret"
            })
    void noNameHoldsAPassword(String url) {
        assertThat(InputFormat.nameOf(url)).isEqualTo("rtsp://cam/live");
    }
}
