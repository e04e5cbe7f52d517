package dev.loupe.io;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVIndexEntry;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVFrameSideData;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avformat;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.IntPointer;

/**
 * What a container says of its video.
 *
 * @param live whether it comes from elsewhere and has no known end
 * @param duration in seconds; not above 0 if it is unknown
 * @param pixelAspect a stored pixel's width over its height; 0 if it is left to the pictures
 */
record StreamFacts(
        boolean live,
        Clock clock,
        int tickNumerator,
        int tickDenominator,
        double duration,
        OptionalInt frameCount,
        OptionalDouble frameRate,
        double pixelAspect,
        Optional<int[]> matrix,
        boolean panorama) {
    /** Where the times come from. */
    enum Clock {
        OWN,
        ARRIVAL,
        NONE
    }

    static StreamFacts of(Demuxer demuxer, AVStream stream, boolean file) {
        AVFormatContext container = demuxer.container();
        boolean stored = file
                || (container.pb() != null
                        && demuxer.hasNoClock()
                        && avformat.avio_size(container.pb()) > 0
                        && container.pb().seekable() != 0);
        Clock clock = demuxer.hasNoClock() ? (stored ? Clock.NONE : Clock.ARRIVAL) : Clock.OWN;
        AVRational tick = stream.time_base();
        AVRational aspect = stream.sample_aspect_ratio();
        double rate = avutil.av_q2d(stream.avg_frame_rate());
        boolean rated = clock == Clock.OWN && rate > 0 && Double.isFinite(rate);
        return new StreamFacts(
                !stored && container.duration() <= 0,
                clock,
                clock == Clock.ARRIVAL ? 1 : tick.num(),
                clock == Clock.ARRIVAL ? 1_000_000 : tick.den(),
                demuxer.formatName().equals("avi")
                        ? stream.nb_frames() * avutil.av_q2d(tick)
                        : container.duration() / (double) avutil.AV_TIME_BASE,
                count(stream, demuxer.formatName().startsWith("mov")),
                rated ? OptionalDouble.of(rate) : OptionalDouble.empty(),
                aspect.num() > 0 ? avutil.av_q2d(aspect) : 0,
                tag(stream, avcodec.AV_PKT_DATA_DISPLAYMATRIX).map(StreamFacts::matrixAt),
                // The mapping begins with its projection, and 0 is equirectangular.
                tag(stream, avcodec.AV_PKT_DATA_SPHERICAL)
                        .filter(data -> new IntPointer(data).get() == 0)
                        .isPresent());
    }

    /** An MP4's edit list may hide frames that it stores. */
    private static OptionalInt count(AVStream stream, boolean indexed) {
        long shown = IntStream.range(0, indexed ? avformat.avformat_index_get_entries_count(stream) : 0)
                .filter(i -> (avformat.avformat_index_get_entry(stream, i).flags() & AVIndexEntry.AVINDEX_DISCARD_FRAME)
                        == 0)
                .count();
        return stream.nb_frames() > 0
                ? OptionalInt.of((int) (shown > 0 ? shown : stream.nb_frames()))
                : OptionalInt.empty();
    }

    private static Optional<BytePointer> tag(AVStream stream, int type) {
        AVCodecParameters parameters = stream.codecpar();
        return Optional.ofNullable(avcodec.av_packet_side_data_get(
                        parameters.coded_side_data(), parameters.nb_coded_side_data(), type))
                .map(side -> side.data());
    }

    private static int[] matrixAt(BytePointer data) {
        int[] matrix = new int[9];
        new IntPointer(data).get(matrix);
        return matrix;
    }

    /** The container's word goes before the picture's. */
    Display display(AVFrame picture) {
        AVFrameSideData own = avutil.av_frame_get_side_data(picture, avutil.AV_FRAME_DATA_DISPLAYMATRIX);
        int[] turn = matrix.orElse(own == null ? new int[] {1, 0, 0, 0, 1} : matrixAt(own.data()));
        double aspect = pixelAspect > 0 ? pixelAspect : avutil.av_q2d(picture.sample_aspect_ratio());
        return Display.of(picture.width(), picture.height(), aspect, turn);
    }

    double seconds(long ticks) {
        return (double) ticks * tickNumerator / tickDenominator;
    }
}
