package dev.loupe.io;

import dev.loupe.api.input.InputException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avutil;

/** Takes a stream's packets as they come, on a thread of its own, so that slow tracking loses none. */
final class Receiver implements AutoCloseable {
    /** Minutes of compressed video. Beyond it the sender is kept waiting. */
    static final int MAX_MEGABYTES = 256;

    private final BlockingQueue<Arrival> arrived = new LinkedBlockingQueue<>();
    private final Semaphore room = new Semaphore(MAX_MEGABYTES << 20);
    private final Demuxer demuxer;
    private final Thread thread;
    private volatile boolean overflowed;

    /** A packet, or FFmpeg's status at the end. */
    private record Arrival(int status, AVPacket packet) {}

    /** With {@code timed}, a packet's time is its arrival in microseconds. It takes over the closing of the demuxer. */
    Receiver(Demuxer demuxer, int stream, boolean timed) {
        this.demuxer = demuxer;
        thread = new Thread(() -> receive(stream, timed), "loupe-receive");
        thread.setDaemon(true);
        thread.start();
    }

    private void receive(int stream, boolean timed) {
        long start = System.nanoTime();
        long last = -1;
        long lastPicture = start;
        for (int status = 0; status >= 0; ) {
            AVPacket packet = avcodec.av_packet_alloc();
            status = Thread.currentThread().isInterrupted() ? avutil.AVERROR_EXIT : demuxer.read(packet);
            boolean other = status == avutil.AVERROR_EAGAIN() || (status >= 0 && packet.stream_index() != stream);
            if (other && System.nanoTime() - lastPicture < TimeUnit.SECONDS.toNanos(demuxer.patience())) {
                avcodec.av_packet_free(packet);
                // Some cameras' drivers do not wait for a frame themselves.
                LockSupport.parkNanos(status < 0 ? 2_000_000 : 0);
                status = 0;
                continue;
            }
            if (timed) {
                last = Math.max(last + 1, (System.nanoTime() - start) / 1000);
                packet.pts(last).dts(last);
            }
            status = other ? avutil.AVERROR_EXIT : status;
            makeRoom(packet);
            arrived.add(new Arrival(status, packet));
            lastPicture = System.nanoTime();
        }
    }

    private static int weight(AVPacket packet) {
        return Math.min(packet.size(), MAX_MEGABYTES << 20);
    }

    private void makeRoom(AVPacket packet) {
        if (!room.tryAcquire(weight(packet))) {
            overflowed = true;
            try {
                room.acquire(weight(packet));
            } catch (InterruptedException closing) {
                Thread.currentThread().interrupt();
            }
        }
    }

    boolean hasOverflowed() {
        return overflowed;
    }

    /** As {@link Demuxer#read}, for the video's packets. An interrupt loses none. */
    int read(AVPacket packet) {
        try {
            // A camera's driver may wait for ever.
            Arrival next = arrived.poll(4L * Demuxer.SILENCE_SECONDS, TimeUnit.SECONDS);
            if (next == null) {
                return avutil.AVERROR_EXIT;
            }
            room.release(weight(next.packet()));
            avcodec.av_packet_move_ref(packet, next.packet());
            avcodec.av_packet_free(next.packet());
            return next.status();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InputException("the wait for the stream was interrupted", e);
        }
    }

    /** The demuxer of a thread that is stuck in a driver must stay. */
    @Override
    public void close() {
        thread.interrupt();
        boolean interrupted = Thread.interrupted();
        try {
            thread.join(2000);
        } catch (InterruptedException e) {
            interrupted = true;
        }
        if (!thread.isAlive()) {
            demuxer.close();
        }
        for (Arrival left = arrived.poll(); left != null; left = arrived.poll()) {
            avcodec.av_packet_free(left.packet());
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
