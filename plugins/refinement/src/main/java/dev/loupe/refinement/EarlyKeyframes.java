package dev.loupe.refinement;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.track.Relocalizer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Keyframes from before a map's first translation have no landmarks, so no adjustment reaches them. This poses them against the refined map. */
record EarlyKeyframes(Work work, Relocalizer relocalizer, Optional<LoopDetector> places) {
    /** So many keyframes that face the same way are tried for each. */
    private static final int HINTS = 6;

    boolean run() {
        MapStore store = work.store();
        int[] early = work.recording().poses().stream()
                .filter(FramePose::rotationOnly)
                .mapToInt(FramePose::keyframe)
                .distinct()
                .filter(id -> !hasLandmarks(id))
                .toArray();
        int[] mapped = IntStream.range(0, store.keyframeCount())
                .filter(id -> early.length > 0 && hasLandmarks(id))
                .toArray();
        return work.forEach("posing early keyframes", mapped.length == 0 ? 0 : early.length, n -> {
            Keyframe keyframe = store.keyframe(early[n]);
            Rotation facing = store.worldFromKeyframe(keyframe.id()).rotation().inverse();
            List<Integer> hints = Arrays.stream(mapped)
                    .filter(id -> store.mapOf(id) == store.mapOf(keyframe.id()))
                    .boxed()
                    .sorted(Comparator.comparingDouble(id ->
                            facing.times(store.worldFromKeyframe(id).rotation()).angle()))
                    .limit(HINTS)
                    .toList();
            relocalizer
                    .relocalize(
                            Confirmation.frameFor(places, work, keyframe),
                            keyframe.features(),
                            hints,
                            work.options().minInliers())
                    .map(Relocalizer.Location::pose)
                    .filter(found -> store.mapOf(found.keyframe()) == store.mapOf(keyframe.id()))
                    .ifPresent(found -> move(keyframe.id(), found.worldFromCamera(store)));
        });
    }

    private boolean hasLandmarks(int keyframe) {
        return Overlaps.landmarksOf(work.store(), keyframe).length > 0;
    }

    /** A map's first keyframe is its world frame, so there all the others move instead. */
    private void move(int keyframe, Pose worldFromCamera) {
        MapStore store = work.store();
        Similarity old = store.worldFromKeyframe(keyframe);
        Similarity found = worldFromCamera.toSimilarity().withScale(old.scale());
        Similarity back = old.times(found.inverse());
        store.reposition(
                keyframe != store.mapOf(keyframe)
                        ? Map.of(keyframe, found)
                        : IntStream.range(keyframe + 1, store.keyframeCount())
                                .filter(id -> store.mapOf(id) == keyframe)
                                .boxed()
                                .collect(Collectors.toMap(id -> id, id -> back.times(store.worldFromKeyframe(id)))));
    }
}
