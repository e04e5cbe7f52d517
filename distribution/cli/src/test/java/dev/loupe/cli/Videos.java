package dev.loupe.cli;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.testkit.Recordings;
import dev.loupe.testkit.sim.ListSource;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** The videos of the recordings. A dozen tests read all of kitti00, and decoding is a quarter of the cost of each. */
public final class Videos {
    private static final String SHARED_RECORDING = "kitti00";

    private static Path decoded;

    private Videos() {}

    /** With the property {@code loupe.decoded}, kitti00's is a raw copy in that folder, with the same pixels. */
    static Path of(String recording) {
        Path video = Recordings.path(recording).resolve("video.mp4");
        String folder = System.getProperty("loupe.decoded");
        return folder != null && recording.equals(SHARED_RECORDING) ? decodedOnce(video, Path.of(folder)) : video;
    }

    private static synchronized Path decodedOnce(Path video, Path folder) {
        if (decoded == null) {
            try {
                Files.createDirectories(folder);
                Files.write(folder.resolve("calib.txt"), Files.readAllBytes(video.resolveSibling("calib.txt")));
                Path copy = folder.resolve("video.y4m");
                copy.toFile().deleteOnExit();
                decode(video, copy);
                decoded = copy;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return decoded;
    }

    private static void decode(Path video, Path copy) throws IOException {
        try (FrameSource frames = Scenes.LOUPE.openInput(video.toString(), ListSource.RATE);
                OutputStream out = Files.newOutputStream(copy)) {
            out.write(header(frames.width(), frames.height()));
            for (Optional<Frame> next = frames.next(); next.isPresent(); next = frames.next()) {
                out.write(frame(next.get().image()));
            }
        }
    }

    /** Of grey YUV4MPEG at ten frames a second, which FFmpeg knows by its content. */
    public static byte[] header(int width, int height) {
        return ("YUV4MPEG2 W" + width + " H" + height + " F10:1 Ip A1:1 Cmono\n").getBytes(StandardCharsets.US_ASCII);
    }

    public static byte[] frame(Image image) {
        byte[] mark = "FRAME\n".getBytes(StandardCharsets.US_ASCII);
        byte[] bytes = Arrays.copyOf(mark, mark.length + image.width() * image.height());
        ByteBuffer pixels = image.pixels();
        for (int y = 0; y < image.height(); y++) {
            pixels.get(y * image.stride(), bytes, mark.length + y * image.width(), image.width());
        }
        return bytes;
    }
}
