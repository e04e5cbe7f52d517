package dev.loupe.toolkit.loop;

import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Checks a revisit against the motion that has been measured. */
public final class Drift {
    private static final double MAX_TURN = Math.toRadians(2);
    /** The median angle from its middle, in radians. */
    private static final double SMALL_PATCH = 0.2;

    private static final double MAX_SHIFT = 0.05;
    private static final double MOST_DRIFT = 0.4;
    private static final double MOST_TURN_DRIFT = Math.toRadians(60);

    private Drift() {}

    /** The distance between the two keyframes, as a share of the scene's range. */
    public static double remoteness(Revisit revisit) {
        return revisit.matchedFromKeyframe().translation().norm() / revisit.sceneRange();
    }

    /**
     * Whether drift can explain how far the map must deform. In a street of repeating walls the place looks right, but the
     * camera has gone straight on, and nearly its whole way would have to be wrong.
     */
    public static boolean explains(Revisit revisit, MapView map) {
        int keyframe = revisit.keyframe();
        int matched = revisit.matched();
        if (map.mapOf(matched) != map.mapOf(keyframe)) {
            return !contradictsAGap(revisit, map);
        }
        List<Vec3> way = IntStream.rangeClosed(Math.min(matched, keyframe), Math.max(matched, keyframe))
                .filter(id -> map.mapOf(id) == map.mapOf(keyframe))
                .mapToObj(id -> map.worldFromKeyframe(id).translation())
                .toList();
        double travelled = IntStream.range(1, way.size())
                        .mapToDouble(i -> way.get(i).distanceTo(way.get(i - 1)))
                        .sum()
                / map.worldFromKeyframe(matched).scale();

        return shift(revisit, map) < MOST_DRIFT * (travelled + revisit.sceneRange())
                && turn(revisit, map) < MOST_TURN_DRIFT;
    }

    /** Whether the younger map began after a gap in the older, and the join would put that beginning where it cannot be. */
    private static boolean contradictsAGap(Revisit revisit, MapView map) {
        int first = Math.max(map.mapOf(revisit.keyframe()), map.mapOf(revisit.matched()));
        boolean keyframeIsYounger = first == map.mapOf(revisit.keyframe());
        int older = keyframeIsYounger ? revisit.matched() : revisit.keyframe();
        if (map.mapOf(first - 1) != map.mapOf(older)) {
            return false;
        }
        Similarity lastFromMatched = keyframeIsYounger
                ? between(map, first - 1, older)
                : between(map, first - 1, older)
                        .times(revisit.matchedFromKeyframe().inverse());
        Similarity matchedFromFirst = keyframeIsYounger
                ? revisit.matchedFromKeyframe().times(between(map, revisit.keyframe(), first))
                : between(map, revisit.matched(), first);
        return new Gap(
                        map,
                        first - 1,
                        map.keyframe(first).frame(),
                        map.keyframe(first).time())
                .rulesOut(
                        lastFromMatched.times(matchedFromFirst).rigid(),
                        map.keyframe(first).time(),
                        revisit.sceneRange() * lastFromMatched.scale());
    }

    /** Whether an earlier revisit, carried on by the tracking since, puts this keyframe in the same place. */
    public static boolean agree(Revisit revisit, Revisit earlier, MapView map) {
        return disagreement(revisit, earlier, map)
                .filter(gap -> gap.rotation().angle() < MAX_TURN
                        && gap.translation().norm()
                                        * revisit.matchedFromKeyframe().scale()
                                < MAX_SHIFT * revisit.sceneRange())
                .isPresent();
    }

    /**
     * A small patch of landmarks fixes its own place well, and the direction from which it is seen only roughly. So the revisit is turned about such a
     * patch to the orientation that tracking has measured, if the patch then looks the same.
     */
    public static Revisit steadied(Revisit revisit, MapView map) {
        if (map.mapOf(revisit.matched()) != map.mapOf(revisit.keyframe())) {
            return revisit;
        }
        Similarity measured = revisit.matchedFromKeyframe();
        Similarity keyframeFromWorld =
                map.worldFromKeyframe(revisit.matched()).times(measured).inverse();
        List<Vec3> points = Arrays.stream(revisit.landmarks())
                .mapToObj(map::pointInWorld)
                .map(keyframeFromWorld::apply)
                .toList();
        Vec3 middle = middleOf(points);
        Rotation turn = between(map, revisit.matched(), revisit.keyframe())
                .rotation()
                .inverse()
                .times(measured.rotation());
        Pose about = new Pose(turn, middle.minus(turn.apply(middle)));
        boolean small =
                Quantiles.median(points.stream().mapToDouble(middle::angleTo).toArray()) < SMALL_PATCH;
        return small
                        && Quantiles.median(points.stream()
                                        .mapToDouble(point -> point.angleTo(about.apply(point)))
                                        .toArray())
                                < MAX_TURN
                ? revisit.withMatchedFromKeyframe(measured.times(about.inverse().toSimilarity()))
                : revisit;
    }

    /** The place at the median range along the mean bearing of some points. */
    public static Vec3 middleOf(List<Vec3> pointsInCamera) {
        return pointsInCamera.stream()
                .map(Vec3::unit)
                .reduce(Vec3.ZERO, Vec3::plus)
                .unit()
                .times(Quantiles.median(
                        pointsInCamera.stream().mapToDouble(Vec3::norm).toArray()));
    }

    /** The keyframe as the earlier revisit would put it, in the frame and unit in which its own does; empty across different maps. */
    private static Optional<Similarity> disagreement(Revisit revisit, Revisit earlier, MapView map) {
        if (map.mapOf(revisit.matched()) != map.mapOf(earlier.matched())
                || map.mapOf(revisit.keyframe()) != map.mapOf(earlier.keyframe())) {
            return Optional.empty();
        }
        return Optional.of(revisit.matchedFromKeyframe()
                .inverse()
                .times(between(map, revisit.matched(), earlier.matched()))
                .times(earlier.matchedFromKeyframe())
                .times(between(map, earlier.keyframe(), revisit.keyframe())));
    }

    private static Similarity between(MapView map, int a, int b) {
        return map.worldFromKeyframe(a).inverse().times(map.worldFromKeyframe(b));
    }

    /** How far the map must deform: the turn in radians plus the shift as a share of the scene's range. */
    public static double of(Revisit revisit, MapView map) {
        return turn(revisit, map) + shift(revisit, map) / revisit.sceneRange();
    }

    private static double turn(Revisit revisit, MapView map) {
        return between(map, revisit.matched(), revisit.keyframe())
                .rotation()
                .inverse()
                .times(revisit.matchedFromKeyframe().rotation())
                .angle();
    }

    private static double shift(Revisit revisit, MapView map) {
        return between(map, revisit.matched(), revisit.keyframe())
                .translation()
                .distanceTo(revisit.matchedFromKeyframe().translation());
    }

    /** Whether drift could explain that two keyframes are in one place, which is worth asking before they are matched. */
    public static boolean couldReach(MapView map, int keyframe, int matched) {
        return map.mapOf(keyframe) != map.mapOf(matched)
                || explains(
                        new Revisit(
                                keyframe,
                                matched,
                                new Pose(between(map, matched, keyframe).rotation(), Vec3.ZERO).toSimilarity(),
                                new int[0],
                                new int[0],
                                middle(map, matched).norm()),
                        map);
    }

    /** The middle of a keyframe's landmarks, in its own frame; not finite if it has none. */
    public static Vec3 middle(MapView map, int keyframe) {
        Window window = map.window(keyframe, 1, 0);
        return middleOf(IntStream.range(0, window.landmarkCount())
                .mapToObj(window::point)
                .toList());
    }
}
