package dev.loupe.runtime.internal.run;

import dev.loupe.api.map.MapView;
import dev.loupe.api.output.RecordingResult;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.verdict.Grade;
import dev.loupe.api.verdict.Reason;
import dev.loupe.api.verdict.Verdict;
import dev.loupe.runtime.internal.map.MapData;
import dev.loupe.runtime.internal.map.StoredFrames;
import dev.loupe.runtime.internal.map.StoredVerdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Gathers a result's verdict from the parts' doubts, the saved maps' doubts, its shortfalls and its checks. Doubts stay
 * with the map. All else is found afresh each time that the map is finished.
 */
final class Judge {
    private static final String INCOMPLETE = "incomplete";

    /** The verdict of a result, and how its map is to be saved. */
    record Ruling(Verdict verdict, boolean complete, Supplier<MapData.Making> making) {}

    private final RunState state;
    private final boolean tracks;
    private final StoredVerdict saved;
    private boolean missesFrames;

    private Judge(RunState state, boolean tracks, StoredVerdict saved) {
        this.state = state;
        this.tracks = tracks;
        this.saved = saved;
    }

    static Judge ofRun(RunState state) {
        return new Judge(
                state,
                true,
                state.setup().start().flatMap(map -> map.making().verdict()).orElse(StoredVerdict.NOTHING));
    }

    /** For saved maps that are refined or merged. Their warnings become the result's. */
    static Judge ofSavedMaps(RunState state, StoredVerdict saved) {
        for (String piece : state.setup().settings().missingPieces()) {
            state.context()
                    .doubt(Reason.doubtful(
                            INCOMPLETE,
                            "no map was made of " + piece
                                    + ", so the result lacks those frames. The log of that piece says why"));
        }
        return new Judge(state, false, saved);
    }

    /** The run has stopped before the end of its input, which no refinement can mend. */
    void missesFrames() {
        missesFrames = true;
    }

    /** For a checkpoint, or a look at a run that goes on. {@code making} is not asked until the map is saved. */
    Ruling soFar(Supplier<MapData.Making> making) {
        Reason going = Reason.doubtful(
                INCOMPLETE,
                "this is the state at frame " + state.frameLog().lastFrame()
                        + " of a run that had not ended, so it lacks the later frames and is neither refined nor checked."
                        + " If the run has crashed, map the footage again");
        List<Reason> doubts = concat(state.context().doubts(), List.of(going));
        return ruling(List.of(), doubts, savedMapsFault(), /* metric= */ false, making);
    }

    /**
     * Runs the checks, and gives the last word.
     *
     * @param known what the caller has found, such as that there is no trajectory
     * @param resultWith makes the result that the checks look at
     */
    Ruling conclude(
            FrameTable table, MapData.Making making, List<Reason> known, Function<Ruling, RunResult> resultWith) {
        Context context = state.context();
        boolean metric = table.isMetric(state.map());
        List<Reason> doubts = new ArrayList<>();
        List<Reason> fresh = new ArrayList<>(known);
        state.failure()
                .ifPresent(failure ->
                        fresh.add(Reason.failed("part-failed", failure.getMessage() + ". --debug shows where")));
        if (!tracks) {
            repeatSavedWarnings();
        }
        for (Shortfalls.Shortfall shortfall : Shortfalls.of(table, state, tracks)) {
            if (shortfall.reasons().isEmpty()) {
                shortfall.warning().ifPresent(context::warn);
            } else {
                shortfall.warning().ifPresent(context::list);
            }
            for (Reason reason : shortfall.reasons()) {
                context.announce(reason);
                // A saved map does not show that metres were asked for.
                (reason.code().equals(Shortfalls.NO_METRES) ? doubts : fresh).add(reason);
            }
        }
        fresh.addAll(savedMapsFault());
        if (!missesFrames && !state.isCutShort() && !table.maps().isEmpty()) {
            Ruling unchecked =
                    ruling(table.recordings(), concat(context.doubts(), doubts), fresh, metric, () -> making);
            for (Reason reason : new Checking(state, resultWith.apply(unchecked)).reasons()) {
                context.announce(reason);
                fresh.add(reason);
            }
        }
        if (missesFrames || state.isCutShort()) {
            (missesFrames ? doubts : fresh).add(incomplete());
        }
        return ruling(table.recordings(), concat(context.doubts(), doubts), fresh, metric, () -> making);
    }

    private Reason incomplete() {
        String how = state.failure().isPresent() ? "failed" : "was interrupted";
        return Reason.doubtful(
                INCOMPLETE,
                missesFrames
                        ? "the run " + how + " at frame " + state.frameLog().lastFrame()
                                + ", so the later frames are missing."
                                + " Map the footage again, or the rest of it with --frames and merge the two"
                        : "the work " + how + " after the last frame, so the result is not fully refined and checked."
                                + " loupe refine does that from its map");
    }

    /** One that was a reason is not said aloud: it is one again, or has been mended. */
    private void repeatSavedWarnings() {
        for (StoredVerdict.Warning warning : saved.warnings()) {
            if (warning.wasReason()) {
                state.context().list(warning.named());
            } else {
                state.context().warn(warning.named());
            }
        }
    }

    /** A run's poses are no better than the map in which they were found, whose frames are another input's. */
    private List<Reason> savedMapsFault() {
        if (!tracks || saved.verdict().grade() == Grade.GOOD) {
            return List.of();
        }
        return List.of(Reason.doubtful(
                "doubtful-map",
                "the saved map's own verdict is " + saved.verdict().inBrief()
                        + ", so poses in it may be wrong too. Its first reason: "
                        + saved.verdict().reasons().get(0).message()));
    }

    private Ruling ruling(
            List<RecordingResult> recordings,
            List<Reason> doubts,
            List<Reason> fresh,
            boolean metric,
            Supplier<MapData.Making> making) {
        List<StoredVerdict.Doubt> kept = savedDoubts(metric);
        List<Reason> all = new ArrayList<>();
        if (!tracks) {
            kept.forEach(doubt -> all.add(placed(doubt, recordings)));
        }
        all.addAll(concat(doubts, fresh));
        Verdict verdict = new Verdict(
                all.stream().map(reason -> named(reason, recordings)).toList());
        boolean complete = all.stream().noneMatch(reason -> reason.code().equals(INCOMPLETE));
        // A run that has only localised leaves the map as it is.
        if (tracks
                && state.setup().start().isPresent()
                && state.map().keyframeCount() == state.frameLog().firstKeyframe()) {
            return new Ruling(verdict, complete, making);
        }
        List<StoredVerdict.Doubt> lasting = new ArrayList<>(kept);
        if (state.map().keyframeCount() > 0) {
            doubts.forEach(reason -> lasting.add(new StoredVerdict.Doubt(reason, keyframeOf(reason, recordings))));
        }
        boolean whole = complete
                && kept.stream().noneMatch(doubt -> doubt.reason().code().equals(INCOMPLETE));
        StoredVerdict stored =
                new StoredVerdict(verdict, whole, lasting.stream().distinct().toList(), warnings(verdict));
        return new Ruling(verdict, complete, () -> making.get().withVerdict(stored));
    }

    /** Those that still hold: a merge can bring metres, or the rest of an input. */
    private List<StoredVerdict.Doubt> savedDoubts(boolean metric) {
        List<StoredFrames> runs =
                state.setup().start().orElse(MapData.EMPTY).making().runs();
        return saved.doubts().stream()
                .filter(doubt -> switch (doubt.reason().code()) {
                    case Shortfalls.NO_METRES -> !metric;
                    case INCOMPLETE ->
                        runs.stream()
                                .noneMatch(run -> run.made(doubt.keyframe())
                                        && runs.stream().anyMatch(run::isContinuedBy));
                    default -> true;
                })
                .toList();
    }

    private List<StoredVerdict.Warning> warnings(Verdict verdict) {
        Set<String> inherited =
                saved.warnings().stream().map(StoredVerdict.Warning::named).collect(Collectors.toSet());
        String input = tracks ? state.setup().settings().recordingName() : "";
        List<StoredVerdict.Warning> own = state.context().warnings().stream()
                .filter(text -> !inherited.contains(text))
                .map(text -> new StoredVerdict.Warning(
                        input,
                        text,
                        verdict.reasons().stream()
                                .anyMatch(reason -> reason.message().contains(text))))
                .toList();
        return concat(saved.warnings(), own);
    }

    /** A keyframe of the recording that a reason is about. */
    private int keyframeOf(Reason reason, List<RecordingResult> recordings) {
        // No map shows where a missing piece belongs, so no later merge can be known to bring it.
        if (!tracks && reason.code().equals(INCOMPLETE)) {
            return MapView.NONE;
        }
        if (recordings.size() < 2) {
            return tracks ? state.frameLog().firstKeyframe() : 0;
        }
        return recordingOf(reason, recordings).stream()
                .flatMapToInt(recording ->
                        IntStream.range(0, state.map().keyframeCount()).filter(recording::hasKeyframe))
                .findFirst()
                .orElse(MapView.NONE);
    }

    private static Reason placed(StoredVerdict.Doubt doubt, List<RecordingResult> recordings) {
        for (int index = 0; index < recordings.size(); index++) {
            if (recordings.get(index).hasKeyframe(doubt.keyframe())) {
                return doubt.reason().withRecording(index);
            }
        }
        return doubt.reason();
    }

    /** Only among several recordings does a reason name its own. */
    private static Reason named(Reason reason, List<RecordingResult> recordings) {
        return recordingOf(reason, recordings)
                .filter(own -> recordings.size() > 1)
                .map(own -> reworded(reason, own.name() + ": " + reason.message()))
                .orElseGet(() -> StoredVerdict.ofNoRecording(reason, reason.message()));
    }

    private static Optional<RecordingResult> recordingOf(Reason reason, List<RecordingResult> recordings) {
        int index = reason.recording().orElse(-1);
        return index >= 0 && index < recordings.size() ? Optional.of(recordings.get(index)) : Optional.empty();
    }

    static Reason reworded(Reason reason, String message) {
        Reason plain = StoredVerdict.ofNoRecording(reason, message);
        return reason.recording().isPresent()
                ? plain.withRecording(reason.recording().getAsInt())
                : plain;
    }

    private static <T> List<T> concat(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
