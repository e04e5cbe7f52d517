package dev.loupe.runtime.internal.footage;

import dev.loupe.api.input.FilteredSource;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.UnreadableFrameException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An input's frames, as often as a run asks for them. */
public final class Replay implements AutoCloseable {
    /** How many bytes of frames are kept from an input that cannot be opened again. */
    private static final long MAX_KEPT_BYTES = 128L << 20;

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
    private long keptBytes;
    private volatile boolean keeping;
    private boolean begun;
    private @Nullable FrameSource reopened;

    /** {@code keep} allows the memory for an input that cannot be opened again. The source stays open. */
    public Replay(FrameSource source, boolean keep) {
        this.source = source;
        keeping = keep && !(source instanceof Reopenable);
    }

    /** Whether {@link #fromStart} may be called again. Half the memory is left for the frames that are read ahead. */
    public boolean canRepeat(int framesTracked) {
        return source instanceof Reopenable
                || (keeping && (long) framesTracked * source.width() * source.height() < MAX_KEPT_BYTES / 2);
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
        if (again && source instanceof Reopenable file) {
            close();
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
            try {
                Optional<Frame> frame = super.next();
                // The colours would hold on to the whole decoded picture.
                Optional<Frame> grey = frame.map(
                        whole -> new Frame(whole.index(), whole.time(), whole.image(), whole.mask(), Optional.empty()));
                keep(() -> grey);
                return frame;
            } catch (UnreadableFrameException e) {
                keep(() -> {
                    throw e;
                });
                throw e;
            }
        }

        private void keep(Supplier<Optional<Frame>> frame) {
            keptBytes += (long) width() * height();
            keeping &= keptBytes < MAX_KEPT_BYTES;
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
        if (reopened != null) {
            reopened.close();
            reopened = null;
        }
    }
}
