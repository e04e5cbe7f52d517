package dev.loupe.io;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVIndexEntry;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avformat;
import org.bytedeco.ffmpeg.global.avutil;
import org.jspecify.annotations.Nullable;

/** Finds where decoding can begin in a file, and which frame that is, by reading packets without decoding them. */
final class KeyframeFinder implements AutoCloseable {
    /** No frame is stored farther than this from its turn. */
    private static final int MAX_REORDERED_FRAMES = 32;

    /** A picture from which decoding can begin. */
    record Landing(long ticks, int index) {}

    private final Demuxer demuxer;
    private final int stream;
    private final AVPacket packet = avcodec.av_packet_alloc();

    /** The times of the frames that were met, which follow {@link #before} others. */
    private final List<Long> shown = new ArrayList<>();

    private final List<Long> keys = new ArrayList<>();
    private int before;
    private long firstKey = Long.MAX_VALUE;
    private boolean untimed;

    /** The demuxer is its own. */
    KeyframeFinder(Demuxer demuxer, int stream) {
        this.demuxer = demuxer;
        this.stream = stream;
    }

    /** The last keyframe up to a frame; null if there is none that can be numbered. */
    @Nullable
    Landing upTo(int index) {
        if (demuxer.formatName().startsWith("mov")) {
            jumpTowards(index);
        }
        while (!untimed && before + shown.size() - MAX_REORDERED_FRAMES <= index && demuxer.read(packet) >= 0) {
            if (packet.stream_index() == stream) {
                note();
            }
            avcodec.av_packet_unref(packet);
        }
        Collections.sort(shown);
        Landing last = null;
        for (long ticks : keys) {
            int frame = before + Collections.binarySearch(shown, ticks);
            if (!untimed && frame <= index) {
                last = new Landing(ticks, frame);
            }
        }
        return last;
    }

    private void note() {
        boolean key = (packet.flags() & avcodec.AV_PKT_FLAG_KEY) != 0;
        untimed |= packet.pts() == avutil.AV_NOPTS_VALUE;
        firstKey = key ? Math.min(firstKey, packet.pts()) : firstKey;
        // What comes before a file's first keyframe cannot be decoded.
        if ((packet.flags() & avcodec.AV_PKT_FLAG_DISCARD) == 0 && (before > 0 || packet.pts() >= firstKey)) {
            shown.add(packet.pts());
            if (key) {
                keys.add(packet.pts());
            }
        }
    }

    /** An MP4's index counts the frames before each keyframe, so those need not be read. */
    private void jumpTowards(int index) {
        AVStream video = demuxer.container().streams(stream);
        int count = 0;
        int keyCount = 0;
        long keyPosition = -1;
        long keyTicks = 0;
        int entries = avformat.avformat_index_get_entries_count(video);
        for (int i = 0; i < entries && count < index - MAX_REORDERED_FRAMES; i++) {
            AVIndexEntry entry = avformat.avformat_index_get_entry(video, i);
            if (entry.flags() == AVIndexEntry.AVINDEX_KEYFRAME) {
                keyCount = count;
                keyPosition = entry.pos();
                keyTicks = entry.timestamp();
            }
            count += (entry.flags() & AVIndexEntry.AVINDEX_DISCARD_FRAME) == 0 ? 1 : 0;
        }
        if (keyCount <= before + shown.size()) {
            return;
        }
        shown.clear();
        keys.clear();
        before = keyCount;
        // The seek may land a keyframe early.
        untimed = !demuxer.seek(stream, keyTicks);
        boolean reached = false;
        while (!reached && !untimed) {
            untimed = demuxer.read(packet) < 0;
            reached = !untimed && packet.stream_index() == stream && packet.pos() == keyPosition;
            if (reached) {
                note();
            }
            avcodec.av_packet_unref(packet);
        }
    }

    @Override
    public void close() {
        avcodec.av_packet_free(packet);
        demuxer.close();
    }
}
