package dev.loupe.io;

import dev.loupe.api.input.InputException;
import dev.loupe.opencv.EncodedImage;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVInputFormat;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.global.avformat;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacpp.BytePointer;
import org.opencv.core.Size;

/** FFmpeg's reader of the packets of a file, a URL or a camera. */
final class Demuxer implements AutoCloseable {
    /** A stream has ended after this much silence. */
    static final int SILENCE_SECONDS = 10;

    private final VideoAddress address;
    private final HttpAccess access;
    private final Watchdog watchdog = new Watchdog();
    private AVFormatContext container = new AVFormatContext(null);

    Demuxer(VideoAddress address, boolean insecure, Map<String, String> environment) {
        this.address = address;
        access = new HttpAccess(address, insecure, environment);
    }

    /** Reads the header. */
    void open() {
        avutil.av_log_set_level(avutil.AV_LOG_QUIET);
        access.checkNumericHost();
        int status = -1;
        for (Iterator<String> rates = address.ratesToTry().iterator(); status < 0 && rates.hasNext(); ) {
            status = tryOpen(rates.next());
        }
        if (status < 0) {
            boolean unindexed = address.isFile() && address.name().matches("(?i).*\\.(mp4|mov)");
            String cut = unindexed ? ", or one that was cut short before its index was written" : "";
            check(status, address.refusal() + cut + (status == avutil.AVERROR_EIO() ? access.explainFailure() : ""));
        }
        refuseHugePictures();
    }

    private int tryOpen(String rate) {
        AVInputFormat format = address.format();
        AVDictionary options = new AVDictionary(null);
        options().forEach((key, value) -> avutil.av_dict_set(options, key, value, 0));
        if (!rate.isEmpty()) {
            avutil.av_dict_set(options, "framerate", rate, 0);
        }
        container = avformat.avformat_alloc_context();
        if (!address.isFile()) {
            watchdog.watch(container);
        }
        watchdog.allow(SILENCE_SECONDS);
        try (BytePointer url = new BytePointer(address.url(), StandardCharsets.UTF_8)) {
            return avformat.avformat_open_input(container, url, format, options);
        } finally {
            avutil.av_dict_free(options);
        }
    }

    private Map<String, String> options() {
        Map<String, String> options = new HashMap<>(access.options());
        options.put("protocol_whitelist", address.protocols());
        if (!address.isFile()) {
            // Frames pile up while a stream is being examined.
            options.put("analyzeduration", "500000");
            // A keyframe comes as a burst of datagrams.
            options.put("buffer_size", Integer.toString(8 << 20));
            options.put("overrun_nonfatal", "1");
            options.put("rtsp_flags", address.url().startsWith("rtsp") ? "prefer_tcp" : "0");
        }
        return options;
    }

    /** Reads ahead until the streams are known. Not for JPEGs without a clock, whose arrival that would blur. */
    void examine() {
        if (address.isFile() || !hasNoClock()) {
            watchdog.allow(patience());
            check(avformat.avformat_find_stream_info(container, (AVDictionary) null), address.refusal());
            refuseHugePictures();
        }
    }

    private void refuseHugePictures() {
        for (int i = 0; i < container.nb_streams(); i++) {
            AVCodecParameters stream = container.streams(i).codecpar();
            EncodedImage.requireWithinLimit(address.name(), new Size(stream.width(), stream.height()));
        }
    }

    AVFormatContext container() {
        return container;
    }

    /** A stream, and then the others that have its codec and its size. */
    int[] streamsLike(int main) {
        AVCodecParameters own = container.streams(main).codecpar();
        IntStream others = IntStream.range(0, container.nb_streams()).filter(i -> {
            AVCodecParameters other = container.streams(i).codecpar();
            return i != main
                    && other.codec_id() == own.codec_id()
                    && other.width() == own.width()
                    && other.height() == own.height();
        });
        return IntStream.concat(IntStream.of(main), others).toArray();
    }

    String formatName() {
        return container.iformat().name().getString();
    }

    /** FFmpeg makes up 25 frames a second for these. */
    boolean hasNoClock() {
        return formatName().matches("mpjpeg|mjpeg|jpeg_pipe");
    }

    /** A playlist's segments come many seconds apart. */
    int patience() {
        return formatName().matches("hls|dash") ? 3 * SILENCE_SECONDS : SILENCE_SECONDS;
    }

    /** Returns FFmpeg's status; AVERROR_EXIT if the time ran out. */
    int read(AVPacket packet) {
        watchdog.allow(patience());
        int status = avformat.av_read_frame(container, packet);
        return status < 0 && watchdog.hasExpired() ? avutil.AVERROR_EXIT : status;
    }

    /** To the last keyframe up to a time; false if that fails. */
    boolean seek(int stream, long ticks) {
        return avformat.av_seek_frame(container, stream, ticks, avformat.AVSEEK_FLAG_BACKWARD) >= 0;
    }

    int check(int status, String problem) {
        if (status < 0) {
            byte[] text = new byte[256];
            avutil.av_strerror(status, text, text.length);
            String cause = watchdog.hasExpired()
                    ? "nothing came for " + SILENCE_SECONDS + " s"
                    : new String(text, StandardCharsets.UTF_8).trim();
            throw new InputException(address.name() + ": " + problem + " (" + cause + ")");
        }
        return status;
    }

    @Override
    public void close() {
        // Enough to take leave of an RTSP server.
        watchdog.allow(1);
        avformat.avformat_close_input(container);
        watchdog.close();
        access.close();
    }
}
