package dev.loupe.runtime.internal.map;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.runtime.internal.footage.Origin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The footage from which some keyframes of a map were made, with what it takes to use its other frames.
 *
 * @param stretches the frames that have a lens of their own
 */
public record Recording(Origin origin, List<CameraEstimate.Stretch> stretches, List<Placed> frames) {
    private static final int ROW = 10;

    /** A frame is stored relative to its nearest keyframe, so that it follows when the map is refined. */
    public record Placed(int index, double time, int keyframe, Pose keyframeFromCamera) {}

    /** Of the frames that were tracked by a run that began at {@code firstKeyframe}. */
    public static Recording of(
            Origin origin,
            List<CameraEstimate.Stretch> stretches,
            List<FrameResult> frames,
            IntUnaryOperator referenceOf,
            MapView map,
            List<Integer> maps,
            int firstKeyframe) {
        Map<Integer, NavigableMap<Integer, Integer>> keyframes = new HashMap<>();
        IntStream.range(firstKeyframe, map.keyframeCount())
                .forEach(id -> keyframes
                        .computeIfAbsent(1 + maps.indexOf(map.mapOf(id)), number -> new TreeMap<>())
                        .put(map.keyframe(id).frame(), id));
        List<Placed> placed = new ArrayList<>();
        for (FrameResult frame : frames) {
            NavigableMap<Integer, Integer> own = keyframes.getOrDefault(frame.map(), Collections.emptyNavigableMap());
            Stream.concat(
                            Stream.ofNullable(own.floorEntry(frame.index())),
                            Stream.ofNullable(own.ceilingEntry(frame.index())))
                    .min(Comparator.comparingInt(near -> Math.abs(near.getKey() - frame.index())))
                    .filter(near -> frame.status() == FrameStatus.TRACKED || near.getKey() == frame.index())
                    .map(near -> {
                        // Where the tracker has gone back to an old keyframe, those near in time lie elsewhere.
                        int reference = referenceOf.applyAsInt(frame.index());
                        boolean wentBack = reference >= firstKeyframe
                                && reference < near.getValue() - 1
                                && near.getKey() != frame.index();
                        return wentBack ? Map.entry(map.keyframe(reference).frame(), reference) : near;
                    })
                    .ifPresent(near -> frame.worldFromCamera()
                            .ifPresent(pose -> placed.add(new Placed(
                                    frame.index(),
                                    frame.time(),
                                    near.getValue(),
                                    near.getKey() == frame.index()
                                            ? Pose.IDENTITY
                                            : map.worldFromKeyframe(near.getValue())
                                                    .inverse()
                                                    .times(pose)))));
        }
        return new Recording(origin, stretches, placed);
    }

    Recording shifted(int keyframes) {
        return new Recording(
                origin,
                stretches,
                frames.stream()
                        .map(frame -> new Placed(
                                frame.index, frame.time, frame.keyframe + keyframes, frame.keyframeFromCamera))
                        .toList());
    }

    /** As JSON has it. */
    record Stored(
            List<String> inputs,
            double framesPerSecond,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String topic,

            List<StoredStretch> stretches,
            List<List<Double>> frames) {}

    /** As JSON has it. */
    record StoredStretch(int first, int last, int device, Map<String, Object> camera) {}

    String toJson() {
        return StoredJson.write(new Stored(
                origin.inputs(),
                origin.framesPerSecond(),
                origin.topic().orElse(null),
                stretches.stream()
                        .map(own -> new StoredStretch(
                                own.first(),
                                own.last(),
                                own.device(),
                                own.calibration().values()))
                        .toList(),
                frames.stream()
                        .map(frame -> {
                            Vec3 t = frame.keyframeFromCamera().translation();
                            return DoubleStream.concat(
                                            DoubleStream.of(
                                                    frame.index(), frame.time(), frame.keyframe(), t.x(), t.y(), t.z()),
                                            Arrays.stream(frame.keyframeFromCamera()
                                                    .rotation()
                                                    .quaternion()))
                                    .boxed()
                                    .toList();
                        })
                        .toList()));
    }

    /** Throws IllegalArgumentException if the text is damaged. */
    static Recording ofJson(String json) {
        Stored stored = StoredJson.read(json, Stored.class);
        return new Recording(
                new Origin(stored.inputs(), stored.framesPerSecond(), Optional.ofNullable(stored.topic())),
                stored.stretches().stream()
                        .map(own -> new CameraEstimate.Stretch(
                                own.first(),
                                own.last(),
                                own.device(),
                                new Calibration("the map's camera", own.camera())))
                        .toList(),
                stored.frames().stream()
                        .map(row ->
                                IntStream.range(0, ROW).mapToDouble(row::get).toArray())
                        .map(n -> new Placed(
                                (int) n[0],
                                n[1],
                                (int) n[2],
                                new Pose(Rotation.ofQuaternion(n[6], n[7], n[8], n[9]), Vec3.at(n, 1))))
                        .toList());
    }
}
