package dev.loupe.runtime.internal.footage;

import dev.loupe.api.input.FilteredSource;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.UnreadableFrameException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An input's frames, as often as a run asks for them. */
public final class Replay implements AutoCloseable {
    /** How many pixels are kept from an input that cannot be opened again. With no disk, they stay in memory. */
    private static final long MAX_STREAM_PIXELS = 128L << 20;

    /** How many bytes are kept from a file that is dear to decode, and at most this share of the free disk. */
    private static final long MAX_FILE_BYTES = 1L << 30;

    private static final double MAX_DISK_SHARE = 0.25;

    /** A file's frames, with the means to open them again. */
    static final class Reopenable extends FilteredSource {
        private final FrameSource frames;
        private final Supplier<FrameSource> again;
        private final Origin origin;

        Reopenable(FrameSource frames, Supplier<FrameSource> again, Origin origin) {
            super(frames);
            this.origin = origin;
            this.again = again;
            this.frames = frames;
        }

        Reopenable map(UnaryOperator<FrameSource> change) {
            return new Reopenable(change.apply(frames), () -> change.apply(again.get()), origin);
        }
    }

    private final FrameSource source;
    private final List<Supplier<Optional<Frame>>> kept = new ArrayList<>();
    private final SpilledFrames spilled = new SpilledFrames();
    private final long maxFileBytes;
    private volatile boolean keeping;
    private boolean begun;
    private @Nullable FrameSource reopened;

    /** {@code keep} allows frames to be kept for another pass. The source stays open. */
    public Replay(FrameSource source, boolean keep) {
        this.source = source;
        keeping = keep;
        long free = Path.of(System.getProperty("java.io.tmpdir")).toFile().getUsableSpace();
        maxFileBytes = Math.min(MAX_FILE_BYTES, (long) (MAX_DISK_SHARE * free));
    }

    /** Whether {@link #fromStart} may be called again. Half the room is left for the frames that are read ahead. */
    public boolean canRepeat(int framesTracked) {
        return source instanceof Reopenable
                || (keeping && (long) framesTracked * source.width() * source.height() < MAX_STREAM_PIXELS / 2);
    }

    /** Where the frames can be read again after the run. */
    public Optional<Origin> origin() {
        return source instanceof Reopenable file ? Optional.of(file.origin) : Optional.empty();
    }

    /** Opens a file's frames once more, also after the run. The caller closes them. */
    public Optional<Supplier<FrameSource>> opener() {
        return source instanceof Reopenable file ? Optional.of(file.again) : Optional.empty();
    }

    public FrameSource fromStart() {
        boolean again = begun;
        begun = true;
        if (again && !keeping && source instanceof Reopenable file) {
            closeReopened();
            reopened = file.again.get();
            return reopened;
        }
        return keeping ? new Keeping() : source;
    }

    private final class Keeping extends FilteredSource {
        private int given;

        Keeping() {
            super(source);
        }

        @Override
        public Optional<Frame> next() {
            if (given < kept.size()) {
                return kept.get(given++).get();
            }
            if (!keeping) {
                return super.next();
            }
            try {
                Optional<Frame> frame = super.next();
                keeping = isWorthKeeping(frame);
                Optional<Supplier<Frame>> aside = frame.filter(any -> keeping).map(spilled::keep);
                keep(() -> aside.map(Supplier::get));
                return frame;
            } catch (UnreadableFrameException e) {
                keep(() -> {
                    throw e;
                });
                throw e;
            } catch (RuntimeException e) {
                // A file that is opened again fails again at the same frame.
                keeping = !(source instanceof Reopenable);
                throw e;
            }
        }

        @Override
        public void skip(int count) {
            int left = count;
            for (; left > 0 && keeping; left--) {
                try {
                    next();
                } catch (UnreadableFrameException skipped) {
                    // It is kept like any other, and nobody has asked for it.
                }
            }
            super.skip(left);
        }

        private boolean isWorthKeeping(Optional<Frame> frame) {
            if (!(source instanceof Reopenable)) {
                return (kept.size() + 1L) * width() * height() < MAX_STREAM_PIXELS;
            }
            boolean dear =
                    frame.isEmpty() || SpilledFrames.planarColourOf(frame.get()).isPresent();
            return dear && spilled.bytes() < maxFileBytes && !spilled.hasFailed();
        }

        private void keep(Supplier<Optional<Frame>> frame) {
            if (keeping) {
                kept.add(frame);
                given++;
            } else {
                kept.clear();
            }
        }
    }

    @Override
    public void close() {
        closeReopened();
        spilled.close();
    }

    private void closeReopened() {
        if (reopened != null) {
            reopened.close();
            reopened = null;
        }
    }
}
