package dev.loupe.runtime.internal.run;

import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.output.TrackingBreak;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.api.verdict.Reason;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Where a result falls short of one whole map in the unit that was asked for. A small shortfall is only a warning,
 * and a larger one has reasons that begin with the same words.
 */
final class Shortfalls {
    static final String NO_METRES = "no-metres";

    /** Of a recording's frames that were read, the share that the largest map must have. */
    static final double MIN_COVERAGE = 0.95;

    /** With a smaller share of the frames posed in any map, there is no usable trajectory. */
    private static final double MIN_POSED_SHARE = 0.5;

    private static final int MAX_NAMED_GAPS = 3;

    /** {@code reasons} is empty if the result can still be good, and {@code warning} if a part gives it. */
    record Shortfall(Optional<String> warning, List<Reason> reasons) {
        Shortfall(String warning, List<Reason> reasons) {
            this(Optional.of(warning), reasons);
        }
    }

    private final FrameTable table;
    private final RunState state;
    private final boolean tracked;
    private final List<Shortfall> found = new ArrayList<>();

    private Shortfalls(FrameTable table, RunState state, boolean tracked) {
        this.table = table;
        this.state = state;
        this.tracked = tracked;
    }

    /** {@code tracked} is false for saved maps that were refined or merged. */
    static List<Shortfall> of(FrameTable table, RunState state, boolean tracked) {
        Shortfalls shortfalls = new Shortfalls(table, state, tracked);
        shortfalls.findNoParallax();
        shortfalls.findNoMetres();
        shortfalls.findUnrecognisedMap();
        shortfalls.findSeveralMaps();
        shortfalls.findLostFrames();
        shortfalls.findDroppedFrames();
        return List.copyOf(shortfalls.found);
    }

    private void findNoParallax() {
        if (count(table.frames(), FrameStatus.ROTATION) > 0 && count(table.frames(), FrameStatus.TRACKED) == 0) {
            String warning = "there was no parallax, so only orientations were measured:"
                    + " the camera must move, not only stand or turn";
            found.add(new Shortfall(
                    warning,
                    eachRecording(frames ->
                            List.of(Reason.failed("no-parallax", warning).withFrames(rangeOf(frames))))));
        }
    }

    private void findNoMetres() {
        RunSetup setup = state.setup();
        boolean hasHeight = setup.settings().cameraHeight().isPresent();
        boolean asked = hasHeight
                || !setup.settings().distances().isEmpty()
                || setup.pipeline().chosen().contains(ExtensionPoint.SCALE_CORRECTOR);
        if (!tracked
                || !asked
                || !setup.pipeline().slots().containsKey(ExtensionPoint.SCALE_CORRECTOR)
                || table.isMetric(state.map())) {
            return;
        }
        Optional<String> warning = hasHeight
                ? Optional.of(
                        "the scaleCorrector found nothing to measure, such as a road ahead: the scale is arbitrary")
                : Optional.empty();
        String message = warning.orElse("metres were asked for, but the scale is arbitrary; the warnings say why")
                + ". Give another source of scale";
        found.add(new Shortfall(
                warning, table.maps().isEmpty() ? List.of() : List.of(Reason.doubtful(NO_METRES, message))));
    }

    private void findUnrecognisedMap() {
        List<Integer> maps = table.maps();
        if (table.firstKeyframe() > 0 && !maps.isEmpty() && maps.get(0) >= table.firstKeyframe()) {
            String warning = "the saved map was not recognised, so the trajectory has a frame and scale of its own";
            String advice = ". Film a place that the map has, from the same direction";
            found.add(new Shortfall(warning, List.of(Reason.doubtful("map-not-recognised", warning + advice))));
        }
    }

    private void findSeveralMaps() {
        if (table.maps().size() < 2) {
            return;
        }
        boolean allOnEarth = table.maps().stream()
                .allMatch(first ->
                        state.map().scaleOf(first).flatMap(MetricScale::origin).isPresent());
        String frames = allOnEarth ? "only GPS puts them in one frame" : "each has its own frame and scale";
        String why = state.isCutShort()
                ? "the search for shared places was cut short"
                : "no place was found that they share";
        String warning = tracked
                ? "tracking broke off, and the " + table.maps().size() + " maps were never joined: " + frames
                        + ", and those after the largest are in trajectory-2.tum and so on"
                : "the result has " + table.maps().size() + " maps that stay apart, since " + why + ": " + frames;
        List<Reason> reasons = new ArrayList<>(eachRecording(this::outsideLargestMap));
        if (!reasons.isEmpty()) {
            String advice = state.isCutShort() ? "" : ". Film the way between them, slowly, and merge that in";
            reasons.set(
                    0,
                    Judge.reworded(
                            reasons.get(0),
                            warning + ". " + capitalised(reasons.get(0).message()) + advice));
        }
        found.add(new Shortfall(warning, reasons));
    }

    private List<Reason> outsideLargestMap(List<FrameResult> frames) {
        List<Reason> reasons = new ArrayList<>();
        if (!isCovered(frames)) {
            List<FrameResult> posed =
                    frames.stream().filter(frame -> frame.map() > 0).toList();
            for (Reason.Frames stretch : stretches(posed, frame -> frame.map() > 1)) {
                String message = "the largest map lacks " + stretch + causeAt(stretch);
                reasons.add(Reason.doubtful("several-maps", message).withFrames(stretch));
            }
        }
        return reasons;
    }

    private void findLostFrames() {
        if (!table.maps().isEmpty() && count(table.frames(), FrameStatus.LOST) > 0) {
            found.add(new Shortfall(lostIn(table.frames()), eachRecording(this::lostFrames)));
        }
    }

    private static String lostIn(List<FrameResult> frames) {
        return "no pose could be measured for " + count(frames, FrameStatus.LOST)
                + " of the frames; frames.csv marks them lost";
    }

    private List<Reason> lostFrames(List<FrameResult> frames) {
        List<Reason.Frames> gaps = stretches(frames, frame -> frame.status() == FrameStatus.LOST).stream()
                .sorted(Comparator.comparingInt(gap -> gap.first() - gap.last()))
                .toList();
        // If a smaller map takes the coverage below its bound, that is the reason.
        if (posed(frames) >= MIN_COVERAGE * read(frames)) {
            return List.of();
        }
        String message = lostIn(frames)
                + gaps.stream()
                        .limit(MAX_NAMED_GAPS)
                        .map(gap -> gap + causeAt(gap))
                        .collect(Collectors.joining(
                                ", ", gaps.size() > MAX_NAMED_GAPS ? ". The longest gaps are " : ". They are ", ""))
                + ". Film those places again, more slowly and in good light";
        // One bad recording does not make a merge of many useless.
        boolean useless = posed(table.frames()) < MIN_POSED_SHARE * read(table.frames());
        // The few poses among many lost frames are not to be trusted either.
        return List.of(
                useless
                        ? Reason.failed("mostly-lost", message).withFrames(rangeOf(frames))
                        : Reason.doubtful("lost-frames", message).withFrames(gaps.get(0)));
    }

    private void findDroppedFrames() {
        long dropped = count(table.frames(), FrameStatus.DROPPED);
        if (tracked && dropped > 0) {
            found.add(new Shortfall(
                    "to keep up, " + dropped + " of the frames were dropped; frames.csv marks them", List.of()));
        }
    }

    private String causeAt(Reason.Frames stretch) {
        return table.breaks().stream()
                .filter(gap -> gap.frame() >= stretch.first() && gap.frame() <= stretch.last() + 1)
                .map(TrackingBreak::cause)
                .filter(cause -> cause != TrackingBreak.Cause.UNKNOWN)
                .findFirst()
                .map(cause -> " (likely cause: " + cause.phrase() + ")")
                .orElse("");
    }

    private List<Reason> eachRecording(Function<List<FrameResult>, List<Reason>> reasonsIn) {
        if (table.recordings().isEmpty()) {
            return reasonsIn.apply(table.frames());
        }
        List<Reason> reasons = new ArrayList<>();
        for (int index = 0; index < table.recordings().size(); index++) {
            for (Reason reason : reasonsIn.apply(table.recordings().get(index).frames())) {
                reasons.add(reason.withRecording(index));
            }
        }
        return reasons;
    }

    /** The longest stretches in which every frame passes a test. */
    private static List<Reason.Frames> stretches(List<FrameResult> frames, Predicate<FrameResult> test) {
        List<Reason.Frames> stretches = new ArrayList<>();
        int start = 0;
        for (int end = 0; end <= frames.size(); end++) {
            if (end == frames.size() || !test.test(frames.get(end))) {
                if (start < end) {
                    stretches.add(rangeOf(frames.subList(start, end)));
                }
                start = end + 1;
            }
        }
        return stretches;
    }

    private static Reason.Frames rangeOf(List<FrameResult> frames) {
        return new Reason.Frames(
                frames.get(0).index(), frames.get(frames.size() - 1).index());
    }

    private static boolean isCovered(List<FrameResult> frames) {
        return frames.stream().filter(frame -> frame.map() == 1).count() >= MIN_COVERAGE * read(frames);
    }

    private static long posed(List<FrameResult> frames) {
        return frames.stream().filter(frame -> frame.map() > 0).count();
    }

    /** Neither an unreadable nor a dropped frame ever reached the tracker. */
    private static long read(List<FrameResult> frames) {
        return posed(frames) + count(frames, FrameStatus.LOST);
    }

    private static long count(List<FrameResult> frames, FrameStatus status) {
        return frames.stream().filter(frame -> frame.status() == status).count();
    }

    private static String capitalised(String text) {
        return Character.toUpperCase(text.charAt(0)) + text.substring(1);
    }
}
