package dev.loupe.runtime.internal.footage;

import dev.loupe.api.input.FilteredSource;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.UnreadableFrameException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The frames that the user asked for, with all that is doubtful about them and their times. */
final class ChosenFrames extends FilteredSource {
    private final FootageRequest request;
    private final List<String> warnings;
    /** The first frame, if it had to be read to know that it is there. */
    private @Nullable Supplier<Optional<Frame>> peeked;

    private int next;
    private double lastTime = Double.NEGATIVE_INFINITY;
    private final Set<String> faults = new HashSet<>();

    /** Reads up to the first frame. */
    ChosenFrames(FrameSource whole, FootageRequest request, List<String> doubts) {
        super(whole);
        this.request = request;
        warnings = new CopyOnWriteArrayList<>(doubts);
        next = request.first;
        boolean promised = next < whole.frameCount().orElse(Integer.MAX_VALUE);

        if (next > 0 && !(promised && reach(whole))) {
            throw new InputException("--frames starts at " + next + ", but the input has "
                    + (promised ? "fewer" : "only " + whole.frameCount().orElse(0)) + " frames");
        }
    }

    private boolean reach(FrameSource whole) {
        whole.skip(next);
        try {
            Optional<Frame> first = whole.next();
            peeked = () -> first;
            return first.isPresent();
        } catch (UnreadableFrameException e) {
            peeked = () -> {
                throw e;
            };
            return true;
        }
    }

    @Override
    public OptionalInt frameCount() {
        return super.frameCount().stream()
                .map(count -> Math.min(count, request.end) - request.first)
                .findFirst();
    }

    @Override
    public Optional<Frame> next() {
        Supplier<Optional<Frame>> source = peeked == null ? super::next : peeked;
        peeked = null;
        if (next >= request.end) {
            return Optional.empty();
        }
        next++;
        Optional<Frame> frame = source.get();
        frame.ifPresent(this::checkTime);
        return frame;
    }

    @Override
    public void skip(int count) {
        if (count > 0) {
            super.skip(peeked == null ? count : count - 1);
            peeked = null;
            next = (int) Math.min(request.end, (long) next + count);
        }
    }

    private void checkTime(Frame frame) {
        String fault = frame.time() == lastTime ? "repeats" : "runs backwards";
        if (frame.time() <= lastTime && faults.add(fault)) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "the time %s, first at frame %d (%.6f s after %.6f s); frames keep their order and their times",
                    fault,
                    frame.index(),
                    frame.time(),
                    lastTime));
        }
        lastTime = frame.time();
    }

    @Override
    public List<String> warnings() {
        return Stream.concat(warnings.stream(), super.warnings().stream()).toList();
    }
}
