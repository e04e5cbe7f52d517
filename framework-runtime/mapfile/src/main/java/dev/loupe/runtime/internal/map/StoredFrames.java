package dev.loupe.runtime.internal.map;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.google.common.collect.Lists;
import dev.loupe.api.math.Pose;
import dev.loupe.api.output.FrameStatus;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;

/**
 * All frames of one run, each with its pose relative to a keyframe.
 *
 * @param name the recording's, or empty
 * @param fingerprint the same for runs on the same footage; empty if that cannot be told
 * @param firstKeyframe the run made the keyframes from this one up to, but without, {@code endKeyframe}
 */
public record StoredFrames(
        String name,
        String fingerprint,
        Optional<StoredFootage> footage,
        int firstKeyframe,
        int endKeyframe,
        List<Row> frames) {
    /** A frame with no pose has the keyframe NONE. */
    public record Row(int index, double time, FrameStatus status, int inliers, int keyframe, Pose keyframeFromCamera) {
        private Row shifted(int keyframes) {
            return keyframe < 0
                    ? this
                    : new Row(index, time, status, inliers, keyframe + keyframes, keyframeFromCamera);
        }
    }

    StoredFrames withName(String value) {
        return new StoredFrames(value, fingerprint, footage, firstKeyframe, endKeyframe, frames);
    }

    public boolean made(int keyframe) {
        return keyframe >= firstKeyframe && keyframe < endKeyframe;
    }

    /** Whether another run on the same footage has the frame after this one's last. */
    public boolean isContinuedBy(StoredFrames other) {
        if (frames.isEmpty() || fingerprint.isEmpty() || !fingerprint.equals(other.fingerprint)) {
            return false;
        }
        int next = frames.get(frames.size() - 1).index + 1;
        return other.frames.stream().anyMatch(row -> row.index == next);
    }

    StoredFrames withFootage(StoredFootage value) {
        return new StoredFrames(name, fingerprint, Optional.of(value), firstKeyframe, endKeyframe, frames);
    }

    StoredFrames shifted(int keyframes) {
        List<Row> rows = frames.stream().map(row -> row.shifted(keyframes)).toList();
        return new StoredFrames(name, fingerprint, footage, firstKeyframe + keyframes, endKeyframe + keyframes, rows);
    }

    /** As JSON has it. */
    record Stored(String name, String fingerprint, int firstKeyframe, int endKeyframe, List<StoredRow> frames) {}

    /** As JSON has it. */
    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    record StoredRow(int index, double time, String status, int inliers, int keyframe, double[] pose) {
        static StoredRow of(Row row) {
            double[] pose = Poses.numbers(row.keyframeFromCamera.toSimilarity());
            String status = row.status.name().toLowerCase(Locale.ROOT);
            return new StoredRow(row.index, row.time, status, row.inliers, row.keyframe, pose);
        }

        Row row(int keyframes) {
            Objects.checkIndex(keyframe + 1, keyframes + 1);
            FrameStatus known = FrameStatus.valueOf(status.toUpperCase(Locale.ROOT));
            return new Row(index, time, known, inliers, keyframe, Poses.of(pose).rigid());
        }
    }

    String toJson() {
        List<StoredRow> rows = Lists.transform(frames, StoredRow::of);
        return StoredJson.write(new Stored(name, fingerprint, firstKeyframe, endKeyframe, rows));
    }

    /** Throws IllegalArgumentException or IndexOutOfBoundsException if the text is damaged. */
    static StoredFrames ofJson(String json, int keyframes) {
        Stored stored = StoredJson.read(json, Stored.class);
        Objects.checkFromToIndex(stored.firstKeyframe(), stored.endKeyframe(), keyframes);
        List<Row> rows = stored.frames.stream().map(row -> row.row(keyframes)).toList();
        return new StoredFrames(
                stored.name, stored.fingerprint, Optional.empty(), stored.firstKeyframe, stored.endKeyframe, rows);
    }
}
