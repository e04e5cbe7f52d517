package dev.loupe.runtime.internal.footage;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CameraTag;
import dev.loupe.api.input.FilteredSource;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.StoredShape;
import dev.loupe.api.input.UnreadableFrameException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;

/** The chapters of a recording as one input. Only one is open at a time. */
final class ChapterSource extends FilteredSource {
    private final List<Path> chapters;
    private final Function<Path, FrameSource> opener;
    private final List<OptionalInt> counts = new ArrayList<>();
    private final List<String> warnings;
    private final List<String> damage = new CopyOnWriteArrayList<>();

    /** The first chapter, for what it says of them all. */
    private final FrameSource first;

    private volatile FrameSource current;

    /** The current chapter at the size that is asked for. */
    private FrameSource reduced;

    private int reduction = 1;
    private int chapter;

    /** The whole recording's index of the chapter's first frame, and of the next frame. */
    private int start;

    private int next;
    private double shift;
    private double lastTime;
    private double step = 0.1;

    /** {@code first} is the first chapter, already open. */
    ChapterSource(FrameSource first, List<Path> chapters, Function<Path, FrameSource> opener, List<String> warnings) {
        super(first);
        this.chapters = chapters;
        this.opener = opener;
        this.warnings = new CopyOnWriteArrayList<>(warnings);
        this.first = first;
        current = first;
        reduced = first;
        counts.add(first.frameCount());
        try {
            chapters.stream().skip(1).forEach(this::inspect);
        } catch (RuntimeException e) {
            first.close();
            throw e;
        }
    }

    private void inspect(Path file) {
        try (FrameSource other = opener.apply(file)) {
            if (other.width() != width() || other.height() != height()) {
                throw new InputException(
                        file + " is " + other.width() + "x" + other.height() + " and " + chapters.get(0) + " is "
                                + width() + "x" + height() + ", so they are not chapters of one recording");
            }
            counts.add(other.frameCount());
        }
    }

    @Override
    public boolean reduceFrames(int factor) {
        reduction = factor;
        reduced = new ReducedSource(current, factor);
        return true;
    }

    @Override
    public int quarterTurns() {
        return first.quarterTurns();
    }

    @Override
    public int streamCount() {
        return first.streamCount();
    }

    @Override
    public StoredShape storedShape() {
        return first.storedShape();
    }

    @Override
    public Optional<Calibration> calibration() {
        return first.calibration();
    }

    @Override
    public Optional<Instant> startTime() {
        return first.startTime();
    }

    @Override
    public List<CameraTag> cameraTags() {
        return first.cameraTags();
    }

    @Override
    public Optional<String> fileName(int index) {
        return current.fileName(index - start);
    }

    @Override
    public OptionalInt frameCount() {
        return counts.stream().allMatch(OptionalInt::isPresent)
                ? OptionalInt.of(counts.stream().mapToInt(OptionalInt::getAsInt).sum())
                : OptionalInt.empty();
    }

    @Override
    public Optional<Frame> next() {
        try {
            Optional<Frame> frame = reduced.next();
            while (frame.isEmpty() && chapter + 1 < chapters.size()) {
                warnings.addAll(current.warnings());
                damage.addAll(current.damage());
                current.close();
                current = opener.apply(chapters.get(++chapter));
                reduced = reduction == 1 ? current : new ReducedSource(current, reduction);
                start = next;
                frame = reduced.next();
            }
            return frame.map(
                    own -> new Frame(next, place(own.index(), own.time()), own.image(), own.mask(), own.colour()));
        } catch (UnreadableFrameException e) {
            throw new UnreadableFrameException(next, place(e.index(), e.time()), String.valueOf(e.getMessage()));
        }
    }

    /** A chapter whose clock starts again follows the last one by a frame. One whose clock goes on keeps it. */
    private double place(int ownIndex, double ownTime) {
        if (ownIndex == 0 && next > 0) {
            shift = ownTime > lastTime ? 0 : lastTime + step - ownTime;
        } else if (ownIndex > 0 && ownTime + shift > lastTime) {
            step = ownTime + shift - lastTime;
        }
        next++;
        lastTime = ownTime + shift;
        return lastTime;
    }

    /** Each chapter's first frame and its last two are read, since they set the next one's clock. */
    @Override
    public void skip(int count) {
        long wanted = (long) next + count;
        boolean more = true;
        while (more && next < wanted) {
            int free = next == start
                    ? 0
                    : (int) Math.min(wanted, start + counts.get(chapter).orElse(0) - 2) - next - 2;
            if (free > 0) {
                current.skip(free);
                next += free;
            }
            try {
                more = next().isPresent();
            } catch (UnreadableFrameException unwanted) {
                // It was to be passed over anyway.
            }
        }
    }

    @Override
    public List<String> damage() {
        return Stream.concat(damage.stream(), current.damage().stream()).toList();
    }

    @Override
    public List<String> warnings() {
        return Stream.concat(warnings.stream(), current.warnings().stream())
                .distinct()
                .toList();
    }

    @Override
    public void close() {
        current.close();
    }
}
