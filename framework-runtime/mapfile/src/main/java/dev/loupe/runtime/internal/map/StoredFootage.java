package dev.loupe.runtime.internal.map;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.input.Calibration;
import dev.loupe.runtime.internal.camera.Crop;
import dev.loupe.runtime.internal.footage.Origin;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where the frames of a run can be read again.
 *
 * @param stretches the frames that have a lens of their own
 */
public record StoredFootage(Origin origin, List<CameraEstimate.Stretch> stretches) {
    private static final int KEYFRAME_COLUMN = 2;

    /**
     * As JSON has it.
     *
     * @param run the number of its run. Older maps have none, and repeat that run's poses in {@code frames}
     */
    record Stored(
            List<String> inputs,
            double framesPerSecond,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String topic,

            @JsonInclude(JsonInclude.Include.NON_EMPTY) @Nullable
            List<Crop> crops,

            List<StoredStretch> stretches,
            @Nullable Integer run,
            List<List<Double>> frames) {
        boolean belongsTo(int number, StoredFrames candidate) {
            if (run != null) {
                return run == number;
            }
            return !frames.isEmpty()
                    && candidate.made(frames.get(0).get(KEYFRAME_COLUMN).intValue());
        }
    }

    /** As JSON has it. */
    record StoredStretch(int first, int last, int device, Map<String, Object> camera) {
        CameraEstimate.Stretch stretch() {
            return new CameraEstimate.Stretch(first, last, device, new Calibration("the map's camera", camera));
        }
    }

    String toJson(int run) {
        List<StoredStretch> stored = stretches.stream()
                .map(own -> new StoredStretch(
                        own.first(), own.last(), own.device(), own.calibration().values()))
                .toList();
        return StoredJson.write(new Stored(
                origin.inputs(),
                origin.framesPerSecond(),
                origin.topic().orElse(null),
                origin.crops(),
                stored,
                run,
                List.of()));
    }

    static StoredFootage of(Stored stored) {
        Origin origin = new Origin(
                stored.inputs(),
                stored.framesPerSecond(),
                Optional.ofNullable(stored.topic()),
                Objects.requireNonNullElse(stored.crops(), List.of()));
        return new StoredFootage(
                origin, stored.stretches().stream().map(StoredStretch::stretch).toList());
    }
}
