package dev.loupe.io;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.input.InputException;
import dev.loupe.opencv.EncodedImage;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVDictionaryEntry;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avformat;
import org.bytedeco.ffmpeg.global.avutil;
import org.jspecify.annotations.Nullable;

/** Decodes the main video stream of a file, a URL or a camera. */
final class VideoDecoder implements AutoCloseable {
    /** Data that ends this close to the stated duration is not cut short. */
    private static final double END_TOLERANCE_SECONDS = 0.25;

    private static final int MAX_SINGLE_THREAD_PIXELS = 1_100_000;

    /** Each thread holds whole pictures of its own. */
    private static final int MAX_THREADS = 8;

    /** More packets than any number of threads takes before the first picture comes out. */
    private static final int LOOKAHEAD_PACKETS = 32;

    /** The codecs with one packet for each frame. */
    private static final Set<Integer> SEEKABLE = Set.of(
            avcodec.AV_CODEC_ID_H264,
            avcodec.AV_CODEC_ID_HEVC,
            avcodec.AV_CODEC_ID_VP9,
            avcodec.AV_CODEC_ID_AV1,
            avcodec.AV_CODEC_ID_MJPEG,
            avcodec.AV_CODEC_ID_PRORES,
            avcodec.AV_CODEC_ID_MPEG4);

    private final VideoAddress address;
    private final Demuxer demuxer;
    private final AVCodecContext codec = avcodec.avcodec_alloc_context3(null);
    private final AVPacket packet = avcodec.av_packet_alloc();
    private final AVFrame picture = avutil.av_frame_alloc();
    private @Nullable Receiver receiver;
    private @Nullable KeyframeFinder finder;
    private @Nullable StreamFacts facts;
    private int streamIndex;
    private int streamCount;
    private long packets;
    private long promisedPackets;
    private double lastEnd;
    private double lastGap;
    private boolean damaged;
    private boolean silent;
    private boolean drained;
    private boolean blocksAllowed;

    VideoDecoder(VideoAddress address, Demuxer demuxer) {
        this.address = address;
        this.demuxer = demuxer;
    }

    /** {@code number} counts the best video stream as 0, and then the others of its size. */
    void open(int maxThreads, int number) {
        demuxer.open();
        demuxer.examine();
        AVCodec decoder = new AVCodec(null);
        streamIndex = demuxer.check(
                avformat.av_find_best_stream(demuxer.container(), avutil.AVMEDIA_TYPE_VIDEO, -1, -1, decoder, 0),
                "it has no video that can be decoded");
        int[] alike = demuxer.streamsLike(streamIndex);
        streamCount = alike.length;
        if (number >= streamCount) {
            throw new InputException(
                    address.name() + " has no video stream " + number + ", only " + streamCount + " of one size");
        }
        streamIndex = alike[number];
        AVStream stream = demuxer.container().streams(streamIndex);
        if (stream.codecpar().codec_id() == avcodec.AV_CODEC_ID_ANSI) {
            throw new InputException(address.name() + ": this is a text file, not a video");
        }
        demuxer.check(avcodec.avcodec_parameters_to_context(codec, stream.codecpar()), "its video settings are broken");
        // One thread keeps ahead of the tracker unless the pictures are large. More would also delay a stream's frames.
        boolean large = address.isFile() && (long) codec.width() * codec.height() > MAX_SINGLE_THREAD_PIXELS;
        codec.thread_count(large ? Math.min(MAX_THREADS, maxThreads) : 1);
        codec.max_pixels(EncodedImage.MAX_PIXELS);
        promisedPackets = avformat.avformat_index_get_entries_count(stream);
        demuxer.check(avcodec.avcodec_open2(codec, decoder, (AVDictionary) null), "its decoder does not start");
        facts = StreamFacts.of(demuxer, stream, address.isFile());
        if (!address.isFile()) {
            receiver = new Receiver(demuxer, streamIndex, facts.clock() == StreamFacts.Clock.ARRIVAL);
        }
    }

    /** The container's creation time. Tools that know none write the start of 1904 or 1970. */
    Optional<Instant> startTime() {
        AVDictionaryEntry tag = avutil.av_dict_get(demuxer.container().metadata(), "creation_time", null, 0);
        try {
            return Optional.ofNullable(tag)
                    .map(entry -> Instant.parse(entry.value().getString()))
                    .filter(time -> time.getEpochSecond() > 0);
        } catch (DateTimeException unreadable) {
            return Optional.empty();
        }
    }

    int streamCount() {
        return streamCount;
    }

    int threads() {
        return codec.thread_count();
    }

    StreamFacts facts() {
        return requireNonNull(facts);
    }

    /** The next picture, valid until the next call. */
    Optional<AVFrame> next() {
        int failures = 0;
        while (true) {
            int status = avcodec.avcodec_receive_frame(codec, picture);
            if (status >= 0) {
                damaged |= picture.decode_error_flags() != 0;
                return Optional.of(picture);
            }
            // With several threads a packet's failure comes out here, and good pictures may wait behind it.
            if (threads() > 1
                    && status != avutil.AVERROR_EOF
                    && status != avutil.AVERROR_EAGAIN()
                    && failures++ < 4 * MAX_THREADS) {
                damaged = true;
                continue;
            }
            if (status == avutil.AVERROR_EOF || drained) {
                return Optional.empty();
            }
            feed();
        }
    }

    /** Saves the deblocking of the pictures from which no other is predicted: about a tenth of the time. */
    void allowBlocks() {
        blocksAllowed = true;
    }

    /** Sends the decoder the next packet, or the end. */
    private void feed() {
        int status;
        while ((status = receiver == null ? demuxer.read(packet) : receiver.read(packet)) >= 0) {
            boolean ours = packet.stream_index() == streamIndex;
            noteEndOfPacket();
            if (ours) {
                // From a fixed packet on, so that the pixels do not depend on the number of threads.
                if (++packets > LOOKAHEAD_PACKETS && blocksAllowed) {
                    codec.skip_loop_filter(avcodec.AVDISCARD_NONREF);
                }
                damaged |= avcodec.avcodec_send_packet(codec, packet) < 0;
            }
            avcodec.av_packet_unref(packet);
            if (ours) {
                return;
            }
        }
        silent = receiver != null && status == avutil.AVERROR_EXIT;
        damaged |= !silent && (status != avutil.AVERROR_EOF || packets < promisedPackets || endsEarly());
        avcodec.avcodec_send_packet(codec, null);
        drained = true;
    }

    private void noteEndOfPacket() {
        long ticks = Math.max(packet.pts(), packet.dts());
        // A stream's container belongs to the receiver's thread.
        if (ticks != avutil.AV_NOPTS_VALUE && receiver == null) {
            double unit = avutil.av_q2d(
                    demuxer.container().streams(packet.stream_index()).time_base());
            double end = (ticks + packet.duration()) * unit;
            lastGap = end > lastEnd && packets > 0 ? end - lastEnd : lastGap;
            lastEnd = Math.max(lastEnd, end);
        }
    }

    /** Frame counts cannot tell: a trimmed MP4 and an AVI of variable rate promise more frames than they show. */
    private boolean endsEarly() {
        return lastEnd > 0 && facts().duration() - lastEnd > END_TOLERANCE_SECONDS + 2 * lastGap;
    }

    /**
     * Moves on to a keyframe after the frame {@code last} and up to {@code wanted}, if the file lets it be found, and
     * decodes it. Returns its index.
     */
    OptionalInt seek(int last, int wanted) {
        if (!address.isFile()
                || drained
                || !demuxer.formatName().matches("(mov|matroska).*")
                || !SEEKABLE.contains(codec.codec_id())
                || (picture.flags() & AVFrame.AV_FRAME_FLAG_INTERLACED) != 0) {
            return OptionalInt.empty();
        }
        if (finder == null) {
            Demuxer second = new Demuxer(address, false, Map.of());
            finder = new KeyframeFinder(second, streamIndex);
            second.open();
        }
        KeyframeFinder.Landing landing = finder.upTo(wanted);
        if (landing == null || landing.index() <= last + 1 || !demuxer.seek(streamIndex, landing.ticks())) {
            return OptionalInt.empty();
        }
        avcodec.avcodec_flush_buffers(codec);
        promisedPackets = 0;
        packets += LOOKAHEAD_PACKETS;
        boolean wasDamaged = damaged;
        while (next().isPresent() && picture.pts() <= landing.ticks()) {
            if (picture.pts() == landing.ticks()) {
                // Frames that lean on those before the keyframe may have failed.
                damaged = wasDamaged;
                return OptionalInt.of(landing.index());
            }
        }
        throw new InputException(address.name() + ": its keyframe at frame " + landing.index()
                + " cannot be decoded; read it from an earlier frame");
    }

    /** The picture that was decoded last. */
    AVFrame picture() {
        return picture;
    }

    /** What has gone wrong so far, in words for the user. */
    Optional<String> fault(int frame) {
        if (damaged) {
            return Optional.of(address.name() + " is damaged or cut short near frame " + frame);
        }
        if (receiver != null && facts().live() && receiver.hasOverflowed()) {
            return Optional.of(address.name() + ": tracking lags by " + Receiver.MAX_MEGABYTES + " MB at frame " + frame
                    + ", so frames may be lost; --realtime keeps up");
        }
        return Optional.empty();
    }

    /** Whether the stream ended because nothing more came. */
    boolean fellSilent() {
        return silent;
    }

    @Override
    public void close() {
        avutil.av_frame_free(picture);
        avcodec.av_packet_free(packet);
        avcodec.avcodec_free_context(codec);
        if (finder != null) {
            finder.close();
            finder = null;
        }
        if (receiver == null) {
            demuxer.close();
        } else {
            receiver.close();
        }
    }
}
