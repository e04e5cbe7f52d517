package dev.loupe.loops;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Similarity;

/**
 * A loop that geometry supports.
 *
 * @param landmarks the earlier map's landmarks that the keyframe's {@code features} show
 * @param sceneRange the median distance to them, in the unit of the matched keyframe
 */
record Revisit(
        int keyframe, int matched, Similarity matchedFromKeyframe, int[] landmarks, int[] features, double sceneRange) {
    private static final double MAX_TURN = Math.toRadians(2);
    private static final double MAX_SHIFT = 0.05;

    /** The distance between the two keyframes, as a share of the scene's range. */
    double remoteness() {
        return matchedFromKeyframe.translation().norm() / sceneRange;
    }

    /** Whether an earlier revisit, carried on by the tracking since, puts this keyframe in the same place. */
    boolean agreesWith(Revisit earlier, MapView map) {
        if (map.mapOf(matched) != map.mapOf(earlier.matched) || map.mapOf(keyframe) != map.mapOf(earlier.keyframe)) {
            return false;
        }
        Similarity expected = between(map, matched, earlier.matched)
                .times(earlier.matchedFromKeyframe)
                .times(between(map, earlier.keyframe, keyframe));
        return expected.rotation()
                                .inverse()
                                .times(matchedFromKeyframe.rotation())
                                .angle()
                        < MAX_TURN
                && expected.translation().distanceTo(matchedFromKeyframe.translation()) < MAX_SHIFT * sceneRange;
    }

    private static Similarity between(MapView map, int a, int b) {
        return map.worldFromKeyframe(a).inverse().times(map.worldFromKeyframe(b));
    }
}
