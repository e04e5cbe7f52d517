package dev.loupe.toolkit.loop;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.toolkit.LongLens;
import java.util.Arrays;
import java.util.List;

/**
 * The rule for accepting a loop or a join: a revisit that geometry has verified must also fit all else that is known of
 * where its two keyframes are. Places can look alike, and one wrong map is worse than two right ones.
 *
 * <ul>
 *   <li>If links connect the two, drift along the shortest way between them must explain the gap.
 *   <li>If both maps have a place on Earth, the two must be near enough there to see the same things.
 *   <li>If one map began where tracking lost the other, the motion before that {@link Gap} must allow it.
 * </ul>
 *
 * <p>It reads the map as it is at each call, and changes nothing.
 */
public final class JoinRule {
    /** For a way that was tracked throughout, where only drift can be to blame. */
    private static final Tolerance TRACKED = new Tolerance(0.4, 0.4, Math.toRadians(60), Double.POSITIVE_INFINITY);

    /** For a way across a join. A large gap there is better explained by a false join than by drift. */
    private static final Tolerance JOINED = new Tolerance(0.15, 0.2, Math.toRadians(15), 2);

    private static final double MAX_DISAGREEMENT_RADIANS = Math.toRadians(2);
    private static final double MAX_DISAGREEMENT_IN_RANGES = 0.05;
    private static final double MAX_LONG_LENS_SLACK = 4;

    /** By how much the GPS of two recordings may differ about one place. */
    private static final double MAX_GPS_DISAGREEMENT_METRES = 50;

    /** The largest drift: a shift in shares of the way and of the scene's range, a turn, and a ratio of scales. */
    private record Tolerance(double shiftPerLength, double shiftInRanges, double radians, double scaleRatio) {
        boolean allows(Similarity expected, Similarity measured, double length, double sceneRange) {
            return expected.translation().distanceTo(measured.translation())
                            < shiftPerLength * length + shiftInRanges * sceneRange
                    && expected.rotation().inverse().times(measured.rotation()).angle() < radians
                    && Math.abs(Math.log(expected.scale() / measured.scale())) < Math.log(scaleRatio);
        }
    }

    private final MapView map;
    private final LinkPaths paths;

    public JoinRule(MapView map) {
        this.map = map;
        paths = new LinkPaths(map);
    }

    /** Whether a verified revisit may be linked. */
    public boolean accepts(Revisit revisit) {
        int matched = revisit.matched();
        int keyframe = revisit.keyframe();
        Similarity measured = revisit.matchedFromKeyframe();
        if (map.mapOf(matched) == map.mapOf(keyframe)) {
            // No way is shorter than the straight line, so most revisits need no search.
            Similarity expected = between(matched, keyframe);
            if (JOINED.allows(expected, measured, expected.translation().norm(), revisit.sceneRange())) {
                return true;
            }
        } else if (areApartOnEarth(keyframe, matched) || contradictsGap(revisit)) {
            return false;
        }
        LinkPaths.Path path = paths.shortest(matched, keyframe, link -> true);
        return path == null
                || JOINED.allows(path.startFromEnd(), measured, path.length(), revisit.sceneRange())
                || (TRACKED.allows(path.startFromEnd(), measured, path.length(), revisit.sceneRange())
                        && areConnectedByTracking(matched, keyframe));
    }

    /** Whether two keyframes could be at one place, which is worth asking before they are matched. */
    public boolean couldAccept(int keyframe, int matched) {
        if (map.mapOf(keyframe) != map.mapOf(matched)) {
            return !areApartOnEarth(keyframe, matched);
        }
        LinkPaths.Path path = requireNonNull(paths.shortest(matched, keyframe, link -> true));
        Similarity samePlace = new Similarity(
                path.startFromEnd().rotation(), Vec3.ZERO, path.startFromEnd().scale());
        return TRACKED.allows(path.startFromEnd(), samePlace, path.length(), sceneRange(matched));
    }

    /** From now on, judges revisits as if this join between two maps were linked. */
    public void assume(Revisit join) {
        paths.assume(join);
    }

    /** The {@linkplain #assume assumed} joins against which a revisit is judged. */
    public List<Revisit> assumptionsBehind(Revisit revisit) {
        LinkPaths.Path path = paths.shortest(revisit.matched(), revisit.keyframe(), link -> true);
        return path == null ? List.of() : path.crossed();
    }

    /** Whether a nearby keyframe's revisit, carried over by the map's poses, puts this one in the same place. */
    public boolean agree(Revisit revisit, Revisit other) {
        if (map.mapOf(revisit.matched()) != map.mapOf(other.matched())
                || map.mapOf(revisit.keyframe()) != map.mapOf(other.keyframe())) {
            return false;
        }
        Similarity gap = revisit.matchedFromKeyframe()
                .inverse()
                .times(between(revisit.matched(), other.matched()))
                .times(other.matchedFromKeyframe())
                .times(between(other.keyframe(), revisit.keyframe()));
        // Through a long lens, a turn about the scene is hard to tell from a change of its relief.
        double narrowing = map.cameraOf(revisit.keyframe())
                .model()
                .map(LongLens::narrowing)
                .orElse(1.0);
        double slack = Math.min(MAX_LONG_LENS_SLACK, 1 / (narrowing * narrowing));
        return gap.rotation().angle() < slack * MAX_DISAGREEMENT_RADIANS
                && gap.translation().norm() * revisit.matchedFromKeyframe().scale()
                        < slack * MAX_DISAGREEMENT_IN_RANGES * revisit.sceneRange();
    }

    private boolean areConnectedByTracking(int a, int b) {
        return map.mapOf(a) == map.mapOf(b) && paths.shortest(a, b, LinkPaths::isTracked) != null;
    }

    private boolean areApartOnEarth(int a, int b) {
        GeoPoint here = map.scaleOf(a).flatMap(MetricScale::origin).orElse(null);
        GeoPoint there = map.scaleOf(b).flatMap(MetricScale::origin).orElse(null);
        if (here == null || there == null) {
            return false;
        }
        Similarity first = map.worldFromKeyframe(a);
        Vec3 way = first.translation()
                .minus(here.toLocal(there.toEarth(map.worldFromKeyframe(b).translation())));
        return Math.hypot(way.x(), way.y()) > MAX_GPS_DISAGREEMENT_METRES + sceneRange(a) * first.scale();
    }

    /** Whether the younger map began after a gap in the older, and the join puts that beginning where it cannot be. */
    private boolean contradictsGap(Revisit revisit) {
        boolean keyframeIsYounger = map.mapOf(revisit.keyframe()) > map.mapOf(revisit.matched());
        int older = keyframeIsYounger ? revisit.matched() : revisit.keyframe();
        int younger = keyframeIsYounger ? revisit.keyframe() : revisit.matched();
        Keyframe first = map.keyframe(map.mapOf(younger));
        // Ids are in the order of time, which is what counts here.
        int last = first.id() - 1;
        if (map.mapOf(last) != map.mapOf(older)) {
            return false;
        }
        Similarity measured = revisit.matchedFromKeyframe();
        Similarity lastFromOlder = between(last, older);
        Similarity lastFromYounger = lastFromOlder.times(keyframeIsYounger ? measured : measured.inverse());
        double range = revisit.sceneRange() * (keyframeIsYounger ? lastFromOlder : lastFromYounger).scale();
        return new Gap(map, last, first.frame(), first.time())
                .rulesOut(lastFromYounger.times(between(younger, first.id())).rigid(), first.time(), range);
    }

    private Similarity between(int a, int b) {
        return map.worldFromKeyframe(a).inverse().times(map.worldFromKeyframe(b));
    }

    /** The median range of a keyframe's landmarks, in its own unit; NaN if it has none. */
    private double sceneRange(int keyframe) {
        Window window = map.window(keyframe, 1, 0);
        double[] ranges = new double[window.landmarkCount()];
        Arrays.setAll(ranges, i -> window.point(i).norm());
        return Quantiles.median(ranges);
    }
}
