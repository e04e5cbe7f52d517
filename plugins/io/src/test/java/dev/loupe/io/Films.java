package dev.loupe.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avformat;
import org.bytedeco.ffmpeg.global.avutil;

/** Encodes videos, by default of 64x48, at 10 frames a second, in the container that a file's name asks for. */
final class Films {
    private Films() {}

    /** A sample of a plane of a frame, which is the same all over it. */
    interface Samples {
        int at(int frame, int plane);
    }

    /** An MP4 hides the frames before 0 by an edit list. */
    static Path encode(Path file, int first, int end, Consumer<AVCodecContext> settings, Samples samples) {
        avutil.av_log_set_level(avutil.AV_LOG_QUIET);
        AVFormatContext container = new AVFormatContext(null);
        avformat.avformat_alloc_output_context2(container, null, (String) null, file.toString());
        AVCodecContext codec = avcodec.avcodec_alloc_context3(null)
                .width(64)
                .height(48)
                .time_base(avutil.av_make_q(1, 10))
                .flags(avcodec.AV_CODEC_FLAG_GLOBAL_HEADER);
        settings.accept(codec.codec_type(avutil.AVMEDIA_TYPE_VIDEO));
        assertThat(avcodec.avcodec_open2(codec, avcodec.avcodec_find_encoder(codec.codec_id()), (AVDictionary) null))
                .isZero();
        AVStream stream = avformat.avformat_new_stream(container, null);
        avcodec.avcodec_parameters_from_context(stream.codecpar(), codec);
        AVIOContext out = new AVIOContext(null);
        avformat.avio_open(out, file.toString(), avformat.AVIO_FLAG_WRITE);
        assertThat(avformat.avformat_write_header(container.pb(out), (AVDictionary) null))
                .isNotNegative();
        AVPacket packet = avcodec.av_packet_alloc();
        for (int i = first; i <= end; i++) {
            avcodec.avcodec_send_frame(
                    codec, i < end ? picture(codec, i, samples).pts(i - first) : null);
            while (avcodec.avcodec_receive_packet(codec, packet) == 0) {
                avcodec.av_packet_rescale_ts(
                        packet.pts(packet.pts() + first)
                                .dts(packet.dts() + first)
                                .duration(1),
                        codec.time_base(),
                        stream.time_base());
                avformat.av_interleaved_write_frame(container, packet);
            }
        }
        avformat.av_write_trailer(container);
        avformat.avio_close(out);
        return file;
    }

    private static AVFrame picture(AVCodecContext codec, int frame, Samples samples) {
        AVFrame picture = avutil.av_frame_alloc()
                .width(codec.width())
                .height(codec.height())
                .format(codec.pix_fmt());
        avutil.av_frame_get_buffer(picture, 0);
        boolean wide = avutil.av_pix_fmt_desc_get(codec.pix_fmt()).comp(0).depth() > 8;
        for (int plane = 0; plane < 3; plane++) {
            int bytes = picture.linesize(plane)
                    * (plane > 0 && avutil.av_pix_fmt_desc_get(codec.pix_fmt()).log2_chroma_h() > 0
                            ? codec.height() / 2
                            : codec.height());
            int value = samples.at(frame, plane);
            byte[] data = new byte[bytes];
            IntStream.range(0, bytes).forEach(i -> data[i] = (byte) (wide && i % 2 == 1 ? value >> 8 : value));
            picture.data(plane).put(data);
        }
        return picture;
    }
}
