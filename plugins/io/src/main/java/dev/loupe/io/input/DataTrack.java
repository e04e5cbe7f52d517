package dev.loupe.io.input;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avutil;

/** Reads a video's track of timed data, such as a camera's telemetry, without its pictures. */
public final class DataTrack {
    /** Receives one packet, with its start and its duration in seconds. */
    @FunctionalInterface
    public interface Packets {
        void accept(double start, double duration, byte[] data);
    }

    private DataTrack() {}

    /** Does nothing unless the file is an MP4 or MOV with a track of this four-letter code. */
    public static void read(Path video, String code, Packets packets) {
        if (!Files.isRegularFile(video) || !ImageFiles.name(video).matches("(?is).*\\.(mp4|mov|lrv|360)")) {
            return;
        }
        int tag = ByteBuffer.wrap(code.getBytes(StandardCharsets.US_ASCII))
                .order(ByteOrder.LITTLE_ENDIAN)
                .getInt();
        AVPacket packet = avcodec.av_packet_alloc();
        try (Demuxer demuxer = new Demuxer(VideoAddress.of(video), false, Map.of())) {
            demuxer.open();
            List<AVStream> streams = IntStream.range(0, demuxer.container().nb_streams())
                    .mapToObj(demuxer.container()::streams)
                    .toList();
            streams.forEach(stream -> stream.discard(avcodec.AVDISCARD_ALL));
            Optional<AVStream> track = streams.stream()
                    .filter(stream -> stream.codecpar().codec_tag() == tag)
                    .findFirst()
                    .map(stream -> stream.discard(avcodec.AVDISCARD_DEFAULT));
            while (track.isPresent() && demuxer.read(packet) >= 0) {
                if (packet.stream_index() == track.get().index() && packet.size() > 0) {
                    byte[] data = new byte[packet.size()];
                    packet.data().get(data);
                    double tick = avutil.av_q2d(track.get().time_base());
                    packets.accept(packet.pts() * tick, packet.duration() * tick, data);
                }
                avcodec.av_packet_unref(packet);
            }
        } finally {
            avcodec.av_packet_free(packet);
        }
    }
}
