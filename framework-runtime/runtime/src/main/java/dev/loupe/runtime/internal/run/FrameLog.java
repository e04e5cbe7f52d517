package dev.loupe.runtime.internal.run;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.output.TrackingBreak;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Loop;
import dev.loupe.runtime.internal.map.Spilling;
import dev.loupe.runtime.internal.map.StoredFrames;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Records what becomes of each frame, and turns that into the result. */
final class FrameLog {
    private static final class Entry {
        private final double time;
        /** Its status for as long as it has no pose. */
        private final FrameStatus unposed;

        private Optional<FramePose> pose = Optional.empty();
        private Optional<Pose> online = Optional.empty();
        private double milliseconds;

        Entry(double time, FrameStatus unposed) {
            this.time = time;
            this.unposed = unposed;
        }
    }

    record Row(
            int index,
            double time,
            FrameStatus status,
            int map,
            boolean isKeyframe,
            int inliers,
            double milliseconds,
            Optional<Pose> worldFromCamera,
            Optional<Pose> onlineWorldFromCamera,
            boolean isDoubtful)
            implements FrameResult {

        /** A frame where its keyframe is now; {@code maps} are the result's, in order. */
        static Row of(StoredFrames.Row row, MapView map, List<Integer> maps, boolean isKeyframe) {
            int number = 0;
            Optional<Pose> pose = Optional.empty();
            if (row.keyframe() != MapView.NONE) {
                number = 1 + maps.indexOf(map.mapOf(row.keyframe()));
                pose = Optional.of(map.worldFromKeyframe(row.keyframe()).times(row.keyframeFromCamera()));
            }
            return new Row(
                    row.index(),
                    row.time(),
                    row.status(),
                    number,
                    isKeyframe,
                    row.inliers(),
                    0,
                    pose,
                    Optional.empty(),
                    /* isDoubtful= */ false);
        }

        static Row doubted(FrameResult frame) {
            return new Row(
                    frame.index(),
                    frame.time(),
                    frame.status(),
                    frame.map(),
                    frame.isKeyframe(),
                    frame.inliers(),
                    frame.milliseconds(),
                    frame.worldFromCamera(),
                    frame.onlineWorldFromCamera(),
                    /* isDoubtful= */ true);
        }

        Row asTracked(double duration, Optional<Pose> online) {
            return new Row(
                    index, time, status, map, isKeyframe, inliers, duration, worldFromCamera, online, isDoubtful);
        }
    }

    private final MapView map;
    private final Map<Integer, Entry> entries = new LinkedHashMap<>();
    private final List<Loop> loops = new ArrayList<>();
    private final Spilling spilling = new Spilling();

    /** The keyframes before it come from a saved map. */
    private final int firstKeyframe;

    private int lastFrame;

    FrameLog(MapView map) {
        firstKeyframe = map.keyframeCount();
        this.map = map;
    }

    void begin(int index, double time, FrameStatus unposed) {
        entries.put(index, new Entry(time, unposed));
        lastFrame = index;
    }

    void place(FramePose pose) {
        Entry entry = entries.get(pose.frame());
        Pose relative = pose.keyframeFromCamera();
        boolean finite =
                relative.translation().isFinite() && relative.rotation().log().isFinite();
        if (entry == null || !finite || pose.keyframe() < 0 || pose.keyframe() >= map.keyframeCount()) {
            throw new IllegalArgumentException(
                    "a pose that is not finite, or names an unknown frame or keyframe: " + pose);
        }
        // A frame that is posed again keeps the observations that are in the file already.
        boolean spilled = entry.pose
                .filter(old -> old.observations().equals(pose.observations()))
                .isPresent();
        entry.pose = Optional.of(spilled ? pose : spilling.of(pose));
    }

    Optional<FramePose> poseOf(int index) {
        return requireNonNull(entries.get(index)).pose;
    }

    double timeOf(int index) {
        return requireNonNull(entries.get(index)).time;
    }

    List<FramePose> poses() {
        return entries.values().stream().flatMap(entry -> entry.pose.stream()).toList();
    }

    boolean inOneMap(int a, int b) {
        FramePose first = poseOf(a).orElse(null);
        FramePose second = poseOf(b).orElse(null);
        return first != null && second != null && map.mapOf(first.keyframe()) == map.mapOf(second.keyframe());
    }

    /** Notes the frame's pose as it is known now. */
    void end(int index, double milliseconds) {
        Entry entry = requireNonNull(entries.get(index));
        entry.online = entry.pose.map(pose -> pose.worldFromCamera(map));
        entry.milliseconds = milliseconds;
    }

    void add(Loop loop) {
        loops.add(loop);
    }

    Optional<Pose> worldPoseOf(int index) {
        return requireNonNull(entries.get(index)).online;
    }

    /** As the map stands now; empty for a frame that the run has not had. */
    Optional<Pose> currentPoseOf(int index) {
        return Optional.ofNullable(entries.get(index))
                .flatMap(entry -> entry.pose)
                .map(pose -> pose.worldFromCamera(map));
    }

    int firstKeyframe() {
        return firstKeyframe;
    }

    int firstFrame() {
        return entries.keySet().stream().findFirst().orElse(0);
    }

    int lastFrame() {
        return lastFrame;
    }

    int size() {
        return entries.size();
    }

    List<Loop> loops() {
        return List.copyOf(loops);
    }

    FrameTable table(Function<List<FrameResult>, List<TrackingBreak>> breaksIn) {
        List<Integer> maps = FrameTable.bySize(poses().stream().mapToInt(pose -> map.mapOf(pose.keyframe())));
        Set<Integer> keyframes = IntStream.range(firstKeyframe, map.keyframeCount())
                .mapToObj(id -> map.keyframe(id).frame())
                .collect(Collectors.toSet());
        List<FrameResult> frames = new ArrayList<>();
        entries.forEach((index, entry) -> frames.add(Row.of(stored(index, entry), map, maps, keyframes.contains(index))
                .asTracked(entry.milliseconds, entry.online)));
        return new FrameTable(List.copyOf(frames), maps, loops(), breaksIn.apply(frames), List.of(), firstKeyframe);
    }

    List<StoredFrames.Row> stored() {
        List<StoredFrames.Row> rows = new ArrayList<>();
        entries.forEach((index, entry) -> rows.add(stored(index, entry)));
        return rows;
    }

    private static StoredFrames.Row stored(int index, Entry entry) {
        FramePose pose = entry.pose.orElse(null);
        if (pose == null) {
            return new StoredFrames.Row(index, entry.time, entry.unposed, 0, MapView.NONE, Pose.IDENTITY);
        }
        FrameStatus status = pose.rotationOnly() ? FrameStatus.ROTATION : FrameStatus.TRACKED;
        return new StoredFrames.Row(
                index, entry.time, status, pose.inliers(), pose.keyframe(), pose.keyframeFromCamera());
    }
}
