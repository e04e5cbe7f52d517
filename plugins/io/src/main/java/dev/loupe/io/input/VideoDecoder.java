package dev.loupe.io.input;

import dev.loupe.api.input.InputException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avformat;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacpp.BytePointer;

/** FFmpeg's demuxer and decoder for one file's main video stream. */
final class VideoDecoder implements AutoCloseable {
    private final Path path;
    private final AVFormatContext container = new AVFormatContext(null);
    private final AVCodecContext codec = avcodec.avcodec_alloc_context3(null);
    private final AVPacket packet = avcodec.av_packet_alloc();
    private final AVFrame picture = avutil.av_frame_alloc();
    private int streamIndex;
    private long packets;
    private boolean damaged;

    VideoDecoder(Path path) {
        this.path = path;
    }

    void open() {
        avutil.av_log_set_level(avutil.AV_LOG_QUIET);
        AVDictionary options = new AVDictionary(null);
        // A playlist must not make a local file open the network.
        avutil.av_dict_set(options, "protocol_whitelist", "file", 0);
        try (BytePointer url = new BytePointer("file:" + path.toAbsolutePath(), StandardCharsets.UTF_8)) {
            check(avformat.avformat_open_input(container, url, null, options), "not a video that FFmpeg can read");
        } finally {
            avutil.av_dict_free(options);
        }
        check(avformat.avformat_find_stream_info(container, (AVDictionary) null), "not a video that FFmpeg can read");
        AVCodec decoder = new AVCodec(null);
        streamIndex = check(
                avformat.av_find_best_stream(container, avutil.AVMEDIA_TYPE_VIDEO, -1, -1, decoder, 0),
                "it has no video that can be decoded");
        if (stream().codecpar().codec_id() == avcodec.AV_CODEC_ID_ANSI) {
            throw new InputException(path + ": this is a text file, not a video");
        }
        check(avcodec.avcodec_parameters_to_context(codec, stream().codecpar()), "its video settings are broken");
        // Decoding already runs ahead on a thread of its own.
        codec.thread_count(1);
        check(avcodec.avcodec_open2(codec, decoder, (AVDictionary) null), "its decoder does not start");
    }

    private AVStream stream() {
        return container.streams(streamIndex);
    }

    /** The number of frames that the container promises. */
    OptionalInt frameCount() {
        return stream().nb_frames() > 0 ? OptionalInt.of((int) stream().nb_frames()) : OptionalInt.empty();
    }

    /** The next picture, valid until the next call. */
    Optional<AVFrame> next() {
        boolean more = true;
        while (true) {
            int status = avcodec.avcodec_receive_frame(codec, picture);
            if (status >= 0) {
                damaged |= picture.decode_error_flags() != 0;
                return Optional.of(picture);
            }
            if (status == avutil.AVERROR_EOF || !more) {
                return Optional.empty();
            }
            more = feed();
        }
    }

    /** Sends the decoder the next packet, or the end: then it returns false. */
    private boolean feed() {
        int status;
        while ((status = avformat.av_read_frame(container, packet)) >= 0) {
            boolean ours = packet.stream_index() == streamIndex;
            if (ours) {
                packets++;
                damaged |= avcodec.avcodec_send_packet(codec, packet) < 0;
            }
            avcodec.av_packet_unref(packet);
            if (ours) {
                return true;
            }
        }
        damaged |= status != avutil.AVERROR_EOF || packets < stream().nb_frames();
        avcodec.avcodec_send_packet(codec, null);
        return false;
    }

    /** Whether data so far was corrupt or missing. */
    boolean isDamaged() {
        return damaged;
    }

    /** The last picture's presentation time in ticks, if it has one. */
    OptionalLong ticks() {
        long ticks = picture.best_effort_timestamp();
        return ticks == avutil.AV_NOPTS_VALUE ? OptionalLong.empty() : OptionalLong.of(ticks);
    }

    double seconds(long ticks) {
        return (double) ticks
                * stream().time_base().num()
                / stream().time_base().den();
    }

    private int check(int status, String problem) {
        if (status < 0) {
            byte[] text = new byte[256];
            avutil.av_strerror(status, text, text.length);
            throw new InputException(
                    path + ": " + problem + " (" + new String(text, StandardCharsets.UTF_8).trim() + ")");
        }
        return status;
    }

    @Override
    public void close() {
        avutil.av_frame_free(picture);
        avcodec.av_packet_free(packet);
        avcodec.avcodec_free_context(codec);
        avformat.avformat_close_input(container);
    }
}
