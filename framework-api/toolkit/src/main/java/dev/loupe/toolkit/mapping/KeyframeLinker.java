package dev.loupe.toolkit.mapping;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.toolkit.Triangulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Matches two keyframes of one map under their poses, so that they share landmarks: old, merged and new ones. */
public final class KeyframeLinker {
    private static final double MAX_ERROR_SIGMAS = 2.5;
    private static final double SEARCH_RADIUS_SIGMAS = 5;

    /** Rays with less parallax give no range. */
    private static final double MIN_PARALLAX_SIGMAS = 3;

    private final MapStore store;

    public KeyframeLinker(MapStore store) {
        this.store = store;
    }

    /** Searches and fuses, and counts the matches that the map took. The range is in the unit of {@code from}. */
    public int link(KeyframeFeatures from, KeyframeFeatures to, Matcher matcher, double sceneRange) {
        return fuse(from, to, search(from, to, matcher, sceneRange).get(), sceneRange);
    }

    /**
     * Prepares the matching, which may then run on any thread. It seeks landmarks near their projections, and the other
     * features along their epipolar lines.
     */
    public Supplier<Matches> search(KeyframeFeatures from, KeyframeFeatures to, Matcher matcher, double sceneRange) {
        Similarity toFromWorld = store.worldFromKeyframe(to.keyframe()).inverse();
        Pose toFromFrom = fromFromTo(from, to).inverse();
        int[] landmarks = IntStream.range(0, from.features().size())
                .map(i -> store.landmarkAt(from.keyframe(), from.first() + i))
                .toArray();
        int[] mapped = IntStream.range(0, landmarks.length)
                .filter(i -> landmarks[i] != MapView.NONE && !sees(to.keyframe(), landmarks[i]))
                .toArray();
        double[] centres = new double[3 * mapped.length];
        double[] radii = new double[mapped.length];
        for (int n = 0; n < mapped.length; n++) {
            toFromWorld.apply(store.pointInWorld(landmarks[mapped[n]])).unit().store(centres, n);
            radii[n] = SEARCH_RADIUS_SIGMAS * from.features().sigma(mapped[n]);
        }
        return () -> {
            int[] partner = matcher.match(
                            from.features().descriptors().select(mapped), to.features(), Gate.window(centres, radii))
                    .withQueries(n -> mapped[n])
                    .candidateOfQuery(landmarks.length);
            int[] rest = IntStream.range(0, landmarks.length)
                    .filter(i ->
                            partner[i] < 0 && (landmarks[i] == MapView.NONE || Arrays.binarySearch(mapped, i) >= 0))
                    .toArray();
            if (rest.length > 0 && toFromFrom.translation().norm() > 0) {
                Features queries = from.features().select(rest);
                Matches along = matcher.matchImages(
                        queries,
                        to.features(),
                        EpipolarSegment.inScene(sceneRange, Math.PI, MAX_ERROR_SIGMAS)
                                .gate(queries, toFromFrom));
                for (int m = 0; m < along.size(); m++) {
                    partner[rest[along.query(m)]] = along.candidate(m);
                }
            }
            return Matches.of(partner);
        };
    }

    /** Takes the matches that fit the keyframes' poses into the map, and counts them. */
    public int fuse(KeyframeFeatures from, KeyframeFeatures to, Matches matches, double sceneRange) {
        Pose fromFromTo = fromFromTo(from, to);
        int taken = 0;
        for (int m = 0; m < matches.size(); m++) {
            Observation a = new Observation(from.keyframe(), from.first() + matches.query(m));
            Observation b = new Observation(to.keyframe(), to.first() + matches.candidate(m));
            boolean unmapped = landmarkAt(a) == MapView.NONE && landmarkAt(b) == MapView.NONE;
            if (unmapped ? triangulate(a, b, fromFromTo, sceneRange) : merge(a, b)) {
                taken++;
            }
        }
        return taken;
    }

    /** Takes all its landmarks from a keyframe. Those that are left with one view are removed. */
    public void unlink(int keyframe) {
        for (int feature = 0; feature < store.keyframe(keyframe).features().size(); feature++) {
            int landmark = store.landmarkAt(keyframe, feature);
            if (landmark != MapView.NONE && store.observationCount(landmark) > 2) {
                store.forget(landmark, keyframe);
            } else if (landmark != MapView.NONE) {
                store.removeLandmark(landmark);
            }
        }
    }

    private record Observation(int keyframe, int feature) {}

    /** In the unit of {@code from}. */
    private Pose fromFromTo(KeyframeFeatures from, KeyframeFeatures to) {
        return store.worldFromKeyframe(from.keyframe())
                .inverse()
                .times(store.worldFromKeyframe(to.keyframe()))
                .rigid();
    }

    private int landmarkAt(Observation seen) {
        return store.landmarkAt(seen.keyframe(), seen.feature());
    }

    private Features features(Observation seen) {
        return store.keyframe(seen.keyframe()).features();
    }

    private boolean sees(int keyframe, int landmark) {
        return IntStream.range(0, store.observationCount(landmark))
                .anyMatch(n -> store.observer(landmark, n) == keyframe);
    }

    private boolean triangulate(Observation a, Observation b, Pose aFromB, double sceneRange) {
        Vec3 ray = features(a).bearing(a.feature());
        double sigma = features(a).sigma(a.feature());
        // From almost one place, as in a turn on the spot, a range would be noise.
        Vec3 point = aFromB.translation().norm() < MIN_PARALLAX_SIGMAS * sigma * sceneRange
                ? ray.times(sceneRange)
                : Triangulation.twoView(aFromB, features(b).bearing(b.feature()), ray);
        if (!(features(a).error(a.feature(), point) <= MAX_ERROR_SIGMAS
                && features(b).error(b.feature(), aFromB.inverse().apply(point)) <= MAX_ERROR_SIGMAS)) {
            return false;
        }
        return store.observe(store.addLandmark(a.keyframe(), a.feature(), point), b.keyframe(), b.feature());
    }

    /** Makes one landmark of all that the two features show, if one point fits every view of it. */
    private boolean merge(Observation a, Observation b) {
        if (landmarkAt(a) == landmarkAt(b)) {
            return false;
        }
        int[] landmarks = IntStream.of(landmarkAt(a), landmarkAt(b))
                .filter(id -> id != MapView.NONE)
                .toArray();
        Set<Observation> distinct = new LinkedHashSet<>(List.of(a, b));
        for (int landmark : landmarks) {
            for (int n = 0; n < store.observationCount(landmark); n++) {
                distinct.add(new Observation(store.observer(landmark, n), store.observedFeature(landmark, n)));
            }
        }
        List<Observation> observations = new ArrayList<>(distinct);
        observations.sort(Comparator.comparingInt(Observation::keyframe));
        Vec3 inWorld = commonPoint(landmarks, observations);
        if (inWorld == null) {
            return false;
        }
        Arrays.stream(landmarks).forEach(store::removeLandmark);
        Observation anchor = observations.get(0);
        int merged = store.addLandmark(anchor.keyframe(), anchor.feature(), inKeyframe(anchor, inWorld));
        observations.forEach(seen -> store.observe(merged, seen.keyframe(), seen.feature()));
        return true;
    }

    /** The point of one of the landmarks, or else a new one, that fits all the observations. */
    private @Nullable Vec3 commonPoint(int[] landmarks, List<Observation> observations) {
        for (int landmark : landmarks) {
            if (fits(store.pointInWorld(landmark), observations)) {
                return store.pointInWorld(landmark);
            }
        }
        List<Pose> poses = new ArrayList<>();
        List<Vec3> bearings = new ArrayList<>();
        for (Observation seen : observations) {
            poses.add(store.worldFromKeyframe(seen.keyframe()).rigid());
            bearings.add(features(seen).bearing(seen.feature()));
        }
        Vec3 solved = Triangulation.manyViews(poses, bearings);
        return fits(solved, observations) ? solved : null;
    }

    private boolean fits(Vec3 inWorld, List<Observation> observations) {
        return observations.stream()
                .allMatch(seen -> features(seen).error(seen.feature(), inKeyframe(seen, inWorld)) <= MAX_ERROR_SIGMAS);
    }

    private Vec3 inKeyframe(Observation seen, Vec3 inWorld) {
        return store.worldFromKeyframe(seen.keyframe()).inverse().apply(inWorld);
    }
}
