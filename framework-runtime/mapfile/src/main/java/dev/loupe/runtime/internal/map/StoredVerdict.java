package dev.loupe.runtime.internal.map;

import com.google.common.collect.Lists;
import dev.loupe.api.map.MapView;
import dev.loupe.api.verdict.Grade;
import dev.loupe.api.verdict.Reason;
import dev.loupe.api.verdict.Verdict;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A map's verdict, with what of it must go on to the results that are made from the map.
 *
 * @param verdict that of the result with which the map was saved
 * @param doubts the reasons that the map itself no longer shows, such as a damaged input
 */
public record StoredVerdict(Verdict verdict, boolean complete, List<Doubt> doubts, List<Warning> warnings) {
    /** What a map with no verdict hands on. */
    public static final StoredVerdict NOTHING = new StoredVerdict(new Verdict(List.of()), true, List.of(), List.of());

    /**
     * A recording's place among the others changes in a merge, so it is named by one of its keyframes.
     *
     * @param keyframe NONE if the reason is about several recordings
     */
    public record Doubt(Reason reason, int keyframe) {
        public Doubt {
            reason = ofNoRecording(reason, reason.message());
        }

        private Doubt shifted(int keyframes) {
            return keyframe == MapView.NONE ? this : new Doubt(reason, keyframe + keyframes);
        }
    }

    /**
     * A warning of the work that made the map.
     *
     * @param input the recording's name; empty if it is about the map as a whole
     * @param wasReason whether the verdict said the same
     */
    public record Warning(String input, String text, boolean wasReason) {
        public String named() {
            return input + ": " + text;
        }
    }

    /** A reason with the same grade, code and frames, which names no recording. */
    public static Reason ofNoRecording(Reason reason, String message) {
        Reason plain = reasonOf(reason.grade(), reason.code(), message);
        return reason.frames().map(plain::withFrames).orElse(plain);
    }

    private static Reason reasonOf(Grade grade, String code, String message) {
        return grade == Grade.FAILED ? Reason.failed(code, message) : Reason.doubtful(code, message);
    }

    /** With the map's name on the warnings that have none. */
    StoredVerdict named(String name) {
        List<Warning> named = warnings.stream()
                .map(warning -> warning.input.isEmpty() ? new Warning(name, warning.text, warning.wasReason) : warning)
                .toList();
        return new StoredVerdict(verdict, complete, doubts, named);
    }

    /** What this and another map hand on together, when the other's keyframes begin at an offset. */
    StoredVerdict plus(StoredVerdict other, int offset) {
        return new StoredVerdict(
                NOTHING.verdict,
                complete && other.complete,
                Stream.concat(doubts.stream(), other.doubts.stream().map(doubt -> doubt.shifted(offset)))
                        .toList(),
                Stream.concat(warnings.stream(), other.warnings.stream())
                        .distinct()
                        .toList());
    }

    /** As JSON has it. */
    record Stored(
            String grade,
            boolean complete,
            List<StoredReason> reasons,
            List<StoredReason> doubts,
            List<Warning> warnings) {}

    /** As JSON has it. {@code frames} is empty, or the first and the last. */
    record StoredReason(String code, String grade, String message, List<Integer> frames, int recording, int keyframe) {
        static StoredReason of(Reason reason, int keyframe) {
            List<Integer> frames =
                    reason.frames().map(own -> List.of(own.first(), own.last())).orElse(List.of());
            return new StoredReason(
                    reason.code(),
                    reason.grade().key(),
                    reason.message(),
                    frames,
                    reason.recording().orElse(-1),
                    keyframe);
        }

        Reason reason() {
            Reason plain = reasonOf(Grade.valueOf(grade.toUpperCase(Locale.ROOT)), code, message);
            Reason framed =
                    frames.isEmpty() ? plain : plain.withFrames(new Reason.Frames(frames.get(0), frames.get(1)));
            return recording < 0 ? framed : framed.withRecording(recording);
        }

        Doubt doubt(int keyframes) {
            Objects.checkIndex(keyframe + 1, keyframes + 1);
            return new Doubt(reason(), keyframe);
        }
    }

    String toJson() {
        return StoredJson.write(new Stored(
                verdict.grade().key(),
                complete,
                Lists.transform(verdict.reasons(), reason -> StoredReason.of(reason, MapView.NONE)),
                Lists.transform(doubts, doubt -> StoredReason.of(doubt.reason, doubt.keyframe)),
                warnings));
    }

    /** Throws IllegalArgumentException or IndexOutOfBoundsException if the text is damaged. */
    static StoredVerdict ofJson(String json, int keyframes) {
        Stored stored = StoredJson.read(json, Stored.class);
        return new StoredVerdict(
                new Verdict(stored.reasons.stream().map(StoredReason::reason).toList()),
                stored.complete,
                stored.doubts.stream().map(doubt -> doubt.doubt(keyframes)).toList(),
                List.copyOf(stored.warnings));
    }
}
