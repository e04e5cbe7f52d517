package dev.loupe.loops;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import java.util.List;
import java.util.stream.IntStream;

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
    private static final double MOST_DRIFT = 0.4;
    private static final double MOST_TURN_DRIFT = Math.toRadians(60);

    /** The distance between the two keyframes, as a share of the scene's range. */
    double remoteness() {
        return matchedFromKeyframe.translation().norm() / sceneRange;
    }

    /**
     * Whether drift can explain how far the map must bend. In a street of repeating walls the place looks right, but the
     * camera has gone straight on, and nearly its whole way would have to be wrong.
     */
    boolean isWithinDrift(MapView map) {
        if (map.mapOf(matched) != map.mapOf(keyframe)) {
            return true;
        }
        List<Vec3> way = IntStream.rangeClosed(Math.min(matched, keyframe), Math.max(matched, keyframe))
                .filter(id -> map.mapOf(id) == map.mapOf(keyframe))
                .mapToObj(id -> map.worldFromKeyframe(id).translation())
                .toList();
        double travelled = IntStream.range(1, way.size())
                        .mapToDouble(i -> way.get(i).distanceTo(way.get(i - 1)))
                        .sum()
                / map.worldFromKeyframe(matched).scale();
        Similarity believed = between(map, matched, keyframe);
        return believed.translation().distanceTo(matchedFromKeyframe.translation())
                        < MOST_DRIFT * (travelled + sceneRange)
                && believed.rotation()
                                .inverse()
                                .times(matchedFromKeyframe.rotation())
                                .angle()
                        < MOST_TURN_DRIFT;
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
