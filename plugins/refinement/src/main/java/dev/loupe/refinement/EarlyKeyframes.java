package dev.loupe.refinement;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.track.Relocalizer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Poses the keyframes from before a map's first translation. With no landmarks, no adjustment reaches them. */
record EarlyKeyframes(RefinementContext context, Relocalizer relocalizer) {
    /** The number of keyframes, facing the same way, that are tried for each. */
    private static final int MAX_HINTS = 6;

    void run() {
        MapStore store = context.store();
        int[] early = context.recording().poses().stream()
                .filter(FramePose::rotationOnly)
                .mapToInt(FramePose::keyframe)
                .distinct()
                .filter(id -> !Landmarks.areSeenBy(store, id))
                .toArray();
        int[] mapped = IntStream.range(0, store.keyframeCount())
                .filter(id -> Landmarks.areSeenBy(store, id))
                .toArray();
        if (mapped.length > 0) {
            context.forEach("posing early keyframes", early.length, n -> pose(early[n], mapped));
        }
    }

    private void pose(int id, int[] mapped) {
        MapStore store = context.store();
        Keyframe keyframe = store.keyframe(id);
        Rotation facing = store.worldFromKeyframe(id).rotation().inverse();
        List<Integer> hints = Arrays.stream(mapped)
                .filter(other -> store.mapOf(other) == store.mapOf(id))
                .boxed()
                .sorted(Comparator.comparingDouble(other ->
                        facing.times(store.worldFromKeyframe(other).rotation()).angle()))
                .limit(MAX_HINTS)
                .toList();
        Optional<Relocalizer.Location> found = relocalizer.relocalize(
                context.frameFor(keyframe),
                keyframe.features(),
                hints,
                context.options().minInliers());
        if (found.isPresent() && store.mapOf(found.get().pose().keyframe()) == store.mapOf(id)) {
            move(id, found.get().pose().worldFromCamera(store));
        }
    }

    /** A map's first keyframe is its world frame, so there all the others move instead. */
    private void move(int keyframe, Pose worldFromCamera) {
        MapStore store = context.store();
        Similarity old = store.worldFromKeyframe(keyframe);
        Similarity found = worldFromCamera.toSimilarity().withScale(old.scale());
        if (keyframe != store.mapOf(keyframe)) {
            store.reposition(Map.of(keyframe, found));
            return;
        }
        Similarity back = old.times(found.inverse());
        Map<Integer, Similarity> poses = new TreeMap<>();
        for (int other : store.members(keyframe)) {
            poses.put(other, back.times(store.worldFromKeyframe(other)));
        }
        poses.remove(keyframe);
        store.reposition(poses);
    }
}
