package dev.loupe.api.verdict;

import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Why a result is not {@link Grade#GOOD}. Immutable; it may gain methods. */
public final class Reason {
    /** The frames from {@code first} to {@code last}, by their indices in the input. */
    public record Frames(int first, int last) {
        public Frames {
            if (first < 0 || last < first) {
                throw new IllegalArgumentException("there are no frames from " + first + " to " + last);
            }
        }

        public boolean contains(int frame) {
            return first <= frame && frame <= last;
        }

        /** In words for a message. */
        @Override
        public String toString() {
            return first == last ? "frame " + first : "frames " + first + " to " + last;
        }
    }

    private final Grade grade;
    private final String code;
    private final String message;
    private final Optional<Frames> frames;
    private final OptionalInt recording;

    private Reason(Grade grade, String code, String message, Optional<Frames> frames, OptionalInt recording) {
        this.grade = grade;
        this.code = code;
        this.message = message;
        this.frames = frames;
        this.recording = recording;
    }

    /**
     * For a result of which some or all may be wrong.
     *
     * @param code for scripts, which must be able to rely on it: lower-case words with hyphens between them
     * @param message for the user: which frames, the likely cause, and what to do
     */
    public static Reason doubtful(String code, String message) {
        return new Reason(Grade.DOUBTFUL, code, message, Optional.empty(), OptionalInt.empty());
    }

    /** As {@link #doubtful}, for a result that is of no use. */
    public static Reason failed(String code, String message) {
        return new Reason(Grade.FAILED, code, message, Optional.empty(), OptionalInt.empty());
    }

    /** Marks the poses of these frames as doubtful. A reason without frames marks none. */
    public Reason withFrames(Frames value) {
        return new Reason(grade, code, message, Optional.of(value), recording);
    }

    /** In a result of several recordings, the index of the one that is meant. */
    public Reason withRecording(int index) {
        return new Reason(grade, code, message, frames, OptionalInt.of(index));
    }

    /** The best grade that a result with this reason can have. */
    public Grade grade() {
        return grade;
    }

    public String code() {
        return code;
    }

    public String message() {
        return message;
    }

    public Optional<Frames> frames() {
        return frames;
    }

    public OptionalInt recording() {
        return recording;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Reason that
                && grade == that.grade
                && code.equals(that.code)
                && message.equals(that.message)
                && frames.equals(that.frames)
                && recording.equals(that.recording);
    }

    @Override
    public int hashCode() {
        return Objects.hash(code, message, frames, recording);
    }

    @Override
    public String toString() {
        return code + ": " + message;
    }
}
