package dev.loupe.runtime.internal.map;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.runtime.internal.footage.Origin;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The footage from which some keyframes of a map were made, with what it takes to use its other frames.
 *
 * @param stretches the frames that have a lens of their own
 */
public record Recording(Origin origin, List<CameraEstimate.Stretch> stretches, List<Placed> frames) {
    /** A frame, with its nearest keyframe. */
    public record Placed(int index, int keyframe, boolean isKeyframe, Pose worldFromCamera) {
        public static Placed ofKeyframe(MapView map, int id) {
            return new Placed(
                    map.keyframe(id).frame(),
                    id,
                    true,
                    map.worldFromKeyframe(id).rigid());
        }
    }

    /** Those of the runs whose footage can be read again, with their keyframes and their tracked frames. */
    public static List<Recording> of(List<StoredFrames> runs, MapView map) {
        List<Recording> recordings = new ArrayList<>();
        for (StoredFrames run : runs) {
            StoredFootage footage = run.footage().orElse(null);
            if (footage != null) {
                recordings.add(new Recording(footage.origin(), footage.stretches(), placed(run, map)));
            }
        }
        return recordings;
    }

    private static List<Placed> placed(StoredFrames run, MapView map) {
        Map<Integer, NavigableMap<Integer, Integer>> keyframesByMap = new HashMap<>();
        for (int id = run.firstKeyframe(); id < run.endKeyframe(); id++) {
            keyframesByMap
                    .computeIfAbsent(map.mapOf(id), first -> new TreeMap<>())
                    .put(map.keyframe(id).frame(), id);
        }
        List<Placed> placed = new ArrayList<>();
        for (StoredFrames.Row row : run.frames()) {
            NavigableMap<Integer, Integer> keyframeByFrame =
                    row.keyframe() == MapView.NONE ? null : keyframesByMap.get(map.mapOf(row.keyframe()));
            if (keyframeByFrame == null) {
                continue;
            }
            int nearest = nearest(keyframeByFrame, row.index());
            if (map.keyframe(nearest).frame() == row.index()) {
                placed.add(Placed.ofKeyframe(map, nearest));
            } else if (row.status() == FrameStatus.TRACKED) {
                // Where the tracker has gone back to an old keyframe, those near in time lie elsewhere.
                boolean wentBack = row.keyframe() >= run.firstKeyframe() && row.keyframe() < nearest - 1;

                Pose worldFromCamera = map.worldFromKeyframe(row.keyframe()).times(row.keyframeFromCamera());
                placed.add(new Placed(row.index(), wentBack ? row.keyframe() : nearest, false, worldFromCamera));
            }
        }
        return placed;
    }

    private static int nearest(NavigableMap<Integer, Integer> keyframeByFrame, int frame) {
        Map.Entry<Integer, Integer> before = keyframeByFrame.floorEntry(frame);
        Map.Entry<Integer, Integer> after = keyframeByFrame.ceilingEntry(frame);
        boolean earlier = after == null || (before != null && frame - before.getKey() <= after.getKey() - frame);
        return requireNonNull(earlier ? before : after).getValue();
    }
}
