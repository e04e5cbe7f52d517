package dev.loupe.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;

/** Small servers on loopback, for streams. */
final class Servers {
    static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final int TS_PACKET = 188;

    private Servers() {}

    /** What is done with a connection. */
    interface Handler {
        void serve(Socket socket, BufferedReader in, OutputStream out) throws IOException, InterruptedException;
    }

    /** Serves until the socket is closed. */
    static ServerSocket start(ServerSocket server, Handler handler) {
        daemon(() -> {
            while (true) {
                Socket socket = server.accept();
                daemon(() -> {
                    try (socket) {
                        handler.serve(
                                socket,
                                new BufferedReader(
                                        new InputStreamReader(socket.getInputStream(), StandardCharsets.ISO_8859_1)),
                                socket.getOutputStream());
                    }
                    return null;
                });
            }
        });
        return server;
    }

    static ServerSocket start(Handler handler) throws IOException {
        return start(new ServerSocket(0, 9, LOOPBACK), handler);
    }

    /** It ends quietly when its socket closes. */
    static void daemon(java.util.concurrent.Callable<Object> work) {
        Thread thread = new Thread(new FutureTask<>(work));
        thread.setDaemon(true);
        thread.start();
    }

    static List<String> request(BufferedReader in) {
        return in.lines().takeWhile(line -> !line.isEmpty()).toList();
    }

    static void say(OutputStream out, String text) throws IOException {
        out.write(text.getBytes(StandardCharsets.ISO_8859_1));
    }

    static void serveVideo(Socket socket, BufferedReader in, OutputStream out) throws IOException {
        request(in);
        say(
                out,
                "HTTP/1.1 200 OK\r\nContent-Length: " + VideosTest.video("h264.ts").length
                        + "\r\nConnection: close\r\n\r\n");
        out.write(VideosTest.video("h264.ts"));
    }

    /** The test video, some times over, as RTP packets of MPEG-TS. */
    static List<byte[]> rtp(int repeats) throws IOException {
        byte[] video = VideosTest.video("h264.ts");
        int packets = video.length / TS_PACKET;
        return IntStream.range(0, repeats * packets)
                .mapToObj(i -> ByteBuffer.allocate(12 + TS_PACKET)
                        .putShort((short) 0x8021)
                        .putShort((short) i)
                        .putInt(100 * i)
                        .putInt(7)
                        .put(video, i % packets * TS_PACKET, TS_PACKET)
                        .array())
                .toList();
    }

    static String sdp(int port) {
        return "v=0\r\no=- 0 0 IN IP4 127.0.0.1\r\ns=test\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\nm=video " + port
                + " RTP/AVP 33\r\n";
    }

    /** Plays the test video inside the connection, and then says nothing more. */
    static void serveRtsp(Socket socket, BufferedReader in, OutputStream out) throws IOException {
        for (List<String> lines = request(in); !lines.isEmpty(); lines = request(in)) {
            String body = lines.get(0).startsWith("DESCRIBE") ? sdp(0) : "";
            say(
                    out,
                    "RTSP/1.0 200 OK\r\n"
                            + lines.stream()
                                    .filter(line -> line.matches("(CSeq|Transport):.*"))
                                    .map(line -> line + "\r\n")
                                    .collect(Collectors.joining())
                            + "Session: 1\r\nContent-Length: " + body.length() + "\r\n\r\n" + body);
            for (byte[] packet : rtp(lines.get(0).startsWith("PLAY") ? 3 : 0)) {
                out.write(ByteBuffer.allocate(4 + packet.length)
                        .putShort((short) 0x2400)
                        .putShort((short) packet.length)
                        .put(packet)
                        .array());
            }
        }
    }

    /** With a certificate of its own for {@code localhost}, which is left in {@code own.pem}. */
    static ServerSocket secure(Path folder) throws IOException, GeneralSecurityException {
        for (String words : List.of(
                "-genkeypair -keyalg EC -dname CN=localhost -ext san=dns:localhost",
                "-exportcert -rfc -file own.pem")) {
            assertThat(new ProcessBuilder(Stream.concat(
                                            Stream.of(Path.of(System.getProperty("java.home"), "bin", "keytool")
                                                    .toString()),
                                            Stream.of((words + " -alias own -keystore own.p12 -storepass testing")
                                                    .split(" ")))
                                    .toList())
                            .directory(folder.toFile())
                            .start()
                            .onExit()
                            .join()
                            .exitValue())
                    .isZero();
        }
        javax.net.ssl.KeyManagerFactory keys = javax.net.ssl.KeyManagerFactory.getInstance("PKIX");
        keys.init(
                KeyStore.getInstance(folder.resolve("own.p12").toFile(), "testing".toCharArray()),
                "testing".toCharArray());
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), null, null);
        return start(context.getServerSocketFactory().createServerSocket(0, 9, LOOPBACK), Servers::serveVideo);
    }
}
