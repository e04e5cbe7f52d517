package dev.loupe.runtime.internal.telemetry;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.telemetry.SensorLog;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;

/**
 * The times that an input's frames span, against which a sensor's clock is judged.
 *
 * @param end an estimate
 * @param start when the frames' clock stood at zero, if the container says
 */
record VideoClock(double first, double end, Optional<Instant> start) {
    /** How long an input of unknown length may be. */
    private static final double MAX_SECONDS = 86_400;

    /** The first frames give the rate. */
    private static final int SAMPLED_FRAMES = 5;

    static Frame firstFrame(FrameSource source) {
        return source.nextReadable(reportedByARun -> {})
                .orElseThrow(() -> new InputException("the input has no frame that can be read"));
    }

    static VideoClock of(FrameSource source) {
        Frame first = firstFrame(source);
        Frame last = first;
        for (int i = 1; i < SAMPLED_FRAMES; i++) {
            last = source.nextReadable(reportedByARun -> {}).orElse(last);
        }
        double step = (last.time() - first.time()) / Math.max(1, last.index() - first.index());
        OptionalInt count = source.frameCount();
        double seconds = count.isPresent() ? Math.max(1, step * count.getAsInt()) : MAX_SECONDS;
        return new VideoClock(first.time(), first.time() + seconds, source.startTime());
    }

    /**
     * The log on this clock, after the user's offset: as it is, or else as dates that count from the container's start.
     *
     * @throws InputException if neither way overlaps the frames
     */
    SensorLog place(SensorLog log, double offset, Consumer<String> notices) {
        if (overlaps(log, offset)) {
            return log.shifted(offset);
        }
        double zero = start.map(instant -> instant.toEpochMilli() / 1e3).orElse(Double.NaN);
        if (overlaps(log, offset - zero)) {
            notices.accept(log.origin() + " is placed by the video's start time, " + start.orElseThrow()
                    + ". If the camera's clock was off, --time-offset SECONDS corrects it");
            return log.shifted(offset - zero);
        }
        String misfit = start.isEmpty()
                ? ""
                : "; the video's start time, " + start.get() + ", does not fit either, and may be local time";
        throw new InputException(String.format(
                Locale.ROOT,
                "%s has times from %.3f to %.3f s, and the frames from %.3f to about %.3f s%s. Give --time-offset SECONDS, which is added to its times; %.3f would put its first sample at the first frame",
                log.origin(),
                log.time(0) + offset,
                log.time(log.size() - 1) + offset,
                first,
                end,
                misfit,
                first - log.time(0)));
    }

    private boolean overlaps(SensorLog log, double shift) {
        return log.time(0) + shift <= end && log.time(log.size() - 1) + shift >= first;
    }
}
