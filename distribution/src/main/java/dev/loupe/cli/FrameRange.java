package dev.loupe.cli;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.UnreadableFrameException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;

/** The frames from {@code first} to before {@code end} of another source, under their own indices and times. */
final class FrameRange implements FrameSource {
    private final FrameSource whole;
    private final int first;
    private final int end;
    private int next;

    /** Takes {@code FIRST:END}, where either may be left out, and reads up to the first frame. */
    FrameRange(FrameSource whole, String range) {
        java.util.regex.Matcher parts = Pattern.compile("(\\d{0,9}):(\\d{0,9})").matcher(range);
        if (!parts.matches()) {
            throw new InputException("--frames " + range + ": expected FIRST:END, such as 100:400");
        }
        this.whole = whole;
        first = parts.group(1).isEmpty() ? 0 : Integer.parseInt(parts.group(1));
        end = parts.group(2).isEmpty() ? Integer.MAX_VALUE : Integer.parseInt(parts.group(2));
        if (first >= end) {
            throw new InputException("--frames " + range + ": END is excluded, so it must be greater than FIRST");
        }
        int available = whole.frameCount().orElse(Integer.MAX_VALUE);
        while (first < available && next < first) {
            available = skip() ? available : next;
        }
        if (first >= available) {
            throw new InputException("--frames " + range + ": the input has only " + available + " frames");
        }
    }

    private boolean skip() {
        try {
            if (whole.next().isEmpty()) {
                return false;
            }
        } catch (UnreadableFrameException outsideTheRange) {
            next = outsideTheRange.index();
        }
        next++;
        return true;
    }

    @Override
    public int width() {
        return whole.width();
    }

    @Override
    public int height() {
        return whole.height();
    }

    @Override
    public OptionalInt frameCount() {
        return whole.frameCount().stream()
                .map(count -> Math.min(count, end) - first)
                .findFirst();
    }

    @Override
    public Optional<Frame> next() {
        return next++ < end ? whole.next() : Optional.empty();
    }

    @Override
    public void close() {
        whole.close();
    }

    @Override
    public List<String> warnings() {
        return whole.warnings();
    }
}
