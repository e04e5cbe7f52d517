package dev.loupe.io;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.bytedeco.ffmpeg.avformat.AVInputFormat;
import org.bytedeco.ffmpeg.global.avdevice;
import org.bytedeco.ffmpeg.global.avformat;
import org.jspecify.annotations.Nullable;

/**
 * Where FFmpeg finds a video, and what it may open from there.
 *
 * @param name for messages; it holds no password
 * @param driver the name of a device's driver or of a demuxer, or empty
 */
record VideoAddress(String name, String url, String protocols, String driver, String refusal) {
    private static final String NETWORK = "http,https,tls,tcp,udp,rtp,rtsp,rtmp,rtmps,srt,crypto,httpproxy";
    private static final Pattern STREAM = Pattern.compile("(?is)(https?|rtsps?|rtmps?|rtp|srt|tcp|udp)://.+");
    private static final String SDP = "sdp";
    private static final int MAX_SDP_BYTES = 16_000;
    private static final String CAMERA = "camera:";

    /** A playlist must not make a local file open the network; an SDP file may only receive RTP. */
    static VideoAddress of(Path file) {
        String url = "file:" + file.toAbsolutePath();
        if (ImageFiles.name(file).matches("(?is).*\\.sdp")) {
            if (file.toFile().length() > MAX_SDP_BYTES) {
                throw new InputException(file + ": over the limit of 16 kB for a description of a stream");
            }
            return new VideoAddress(
                    file.toString(), url, "file,rtp,udp", SDP, "the stream that it describes cannot be opened");
        }
        return new VideoAddress(file.toString(), url, "file", "", "not a video that FFmpeg can read");
    }

    /**
     * A stream's URL, {@code /dev/videoN}, or {@code camera:} and a number or name. A stream cannot open local files.
     */
    static Optional<VideoAddress> live(String address) {
        if (STREAM.matcher(address).matches()) {
            return Optional.of(
                    new VideoAddress(InputFormat.nameOf(address), address, NETWORK, "", "the stream cannot be opened"));
        }
        if (!address.startsWith(CAMERA) && !address.startsWith("/dev/")) {
            return Optional.empty();
        }
        String id = address.replaceFirst("^" + CAMERA, "");
        String system = System.getProperty("os.name", "");
        if (system.startsWith("Windows")) {
            return Optional.of(device(address, "video=" + id, "dshow"));
        }
        if (system.startsWith("Mac")) {
            return Optional.of(device(address, id + ":none", "avfoundation"));
        }
        return Optional.of(device(address, id.matches("\\d+") ? "/dev/video" + id : id, "video4linux2"));
    }

    private static VideoAddress device(String name, String url, String driver) {
        return new VideoAddress(name, url, "file", driver, "not a camera that can be opened");
    }

    boolean isFile() {
        return url.startsWith("file:") && driver.isEmpty();
    }

    /** AVFoundation opens a camera only at a rate that it has, and FFmpeg asks for 29.97. Empty is the default. */
    List<String> ratesToTry() {
        return driver.equals("avfoundation") ? List.of("30", "", "25", "60", "24", "15") : List.of("");
    }

    /** Null lets FFmpeg tell the format from the data. */
    @Nullable
    AVInputFormat format() {
        if (driver.isEmpty()) {
            return null;
        }
        try {
            if (!driver.equals(SDP)) {
                avdevice.avdevice_register_all();
            }
        } catch (LinkageError e) {
            throw new InputException(
                    name + ": FFmpeg's camera drivers do not load (" + e.getMessage()
                            + "); on Debian or Ubuntu, install libxcb-shm0, libxcb-shape0, libxcb-xfixes0, libasound2 and libpulse0",
                    e);
        }
        AVInputFormat format = avformat.av_find_input_format(driver);
        if (format == null) {
            throw new InputException(name + ": this FFmpeg has no camera driver " + driver);
        }
        return format;
    }
}
