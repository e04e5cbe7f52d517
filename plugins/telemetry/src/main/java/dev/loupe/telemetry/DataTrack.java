package dev.loupe.telemetry;

import dev.loupe.api.input.InputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avformat;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacpp.BytePointer;

/** Reads a video's track of timed data, such as a camera's telemetry, without its pictures. */
final class DataTrack {
    /** Its start and its duration are in seconds. */
    record Packet(double start, double duration, ByteBuffer data) {}

    private DataTrack() {}

    /** Does nothing unless the file is an MP4 or MOV with a track of this four-letter code. */
    static void read(Path video, String code, Consumer<Packet> packets) {
        if (!Files.isRegularFile(video) || !video.toString().matches("(?is).*\\.(mp4|mov|lrv|360)")) {
            return;
        }
        int tag = ByteBuffer.wrap(code.getBytes(StandardCharsets.US_ASCII))
                .order(ByteOrder.LITTLE_ENDIAN)
                .getInt();
        AVFormatContext container = open(video);
        AVPacket packet = avcodec.av_packet_alloc();
        try {
            AVStream track = null;
            for (int i = 0; i < container.nb_streams(); i++) {
                if (track == null && container.streams(i).codecpar().codec_tag() == tag) {
                    track = container.streams(i);
                } else {
                    container.streams(i).discard(avcodec.AVDISCARD_ALL);
                }
            }
            while (track != null && avformat.av_read_frame(container, packet) >= 0) {
                if (packet.stream_index() == track.index() && packet.size() > 0) {
                    byte[] data = new byte[packet.size()];
                    packet.data().get(data);
                    double tick = avutil.av_q2d(track.time_base());
                    packets.accept(new Packet(packet.pts() * tick, packet.duration() * tick, ByteBuffer.wrap(data)));
                }
                avcodec.av_packet_unref(packet);
            }
        } finally {
            avcodec.av_packet_free(packet);
            avformat.avformat_close_input(container);
        }
    }

    private static AVFormatContext open(Path video) {
        avutil.av_log_set_level(avutil.AV_LOG_QUIET);
        AVFormatContext container = new AVFormatContext(null);
        AVDictionary options = new AVDictionary(null);
        // A playlist under a video's name must not open the network.
        avutil.av_dict_set(options, "protocol_whitelist", "file", 0);
        try (BytePointer url = new BytePointer("file:" + video.toAbsolutePath(), StandardCharsets.UTF_8)) {
            if (avformat.avformat_open_input(container, url, null, options) < 0) {
                throw new InputException(video
                        + ": not a video that FFmpeg can read, or one that was cut short before its index was written");
            }
            return container;
        } finally {
            avutil.av_dict_free(options);
        }
    }
}
