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
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Matches two keyframes of one map under their poses, so that they share landmarks: old ones, merged ones and new ones. */
public record KeyframeLinker(MapStore store) {
    /** In sigmas. */
    private static final double MAX_ERROR = 2.5;

    private static final double SEARCH = 5;

    /** Rays that part by fewer sigmas give no range. */
    private static final double LEAST_PARALLAX = 3;

    /** Links at once, and returns how many matches the map took. The scene's range is in the unit of {@code from}. */
    public int link(KeyframeFeatures from, KeyframeFeatures to, Matcher matcher, double sceneRange) {
        return fuse(from, to, search(from, to, matcher, sceneRange).get(), sceneRange);
    }

    /** Prepares the matching, which may then run on any thread: landmarks near their projections, the rest along epipolar lines. */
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
            radii[n] = SEARCH * from.features().sigma(mapped[n]);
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
                        EpipolarSegment.inScene(sceneRange, Math.PI, MAX_ERROR).gate(queries, toFromFrom));
                IntStream.range(0, along.size()).forEach(m -> partner[rest[along.query(m)]] = along.candidate(m));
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
        Vec3 point = aFromB.translation().norm() < LEAST_PARALLAX * sigma * sceneRange
                ? ray.times(sceneRange)
                : Triangulation.twoView(aFromB, features(b).bearing(b.feature()), ray);
        if (!(features(a).error(a.feature(), point) <= MAX_ERROR
                && features(b).error(b.feature(), aFromB.inverse().apply(point)) <= MAX_ERROR)) {
            return false;
        }
        return store.observe(store.addLandmark(a.keyframe(), a.feature(), point), b.keyframe(), b.feature());
    }

    /** Makes one landmark of all that the two features show, if one point fits every view of it. */
    private boolean merge(Observation a, Observation b) {
        int[] landmarks = IntStream.of(landmarkAt(a), landmarkAt(b))
                .filter(id -> id != MapView.NONE)
                .toArray();
        if (landmarkAt(a) == landmarkAt(b)) {
            return false;
        }
        List<Observation> observations = Stream.concat(
                        Stream.of(a, b),
                        Arrays.stream(landmarks)
                                .boxed()
                                .flatMap(id -> IntStream.range(0, store.observationCount(id))
                                        .mapToObj(n ->
                                                new Observation(store.observer(id, n), store.observedFeature(id, n)))))
                .distinct()
                .sorted(Comparator.comparingInt(Observation::keyframe))
                .toList();
        Optional<Vec3> point = Arrays.stream(landmarks)
                .mapToObj(store::pointInWorld)
                .filter(known -> fits(known, observations))
                .findFirst()
                .or(() -> Optional.of(Triangulation.manyViews(
                                observations.stream()
                                        .map(seen -> store.worldFromKeyframe(seen.keyframe())
                                                .rigid())
                                        .toList(),
                                observations.stream()
                                        .map(seen -> features(seen).bearing(seen.feature()))
                                        .toList()))
                        .filter(solved -> fits(solved, observations)));
        point.ifPresent(inWorld -> {
            Arrays.stream(landmarks).forEach(store::removeLandmark);
            Observation anchor = observations.get(0);
            int merged = store.addLandmark(
                    anchor.keyframe(),
                    anchor.feature(),
                    store.worldFromKeyframe(anchor.keyframe()).inverse().apply(inWorld));
            observations.forEach(seen -> store.observe(merged, seen.keyframe(), seen.feature()));
        });
        return point.isPresent();
    }

    private boolean fits(Vec3 inWorld, List<Observation> observations) {
        return observations.stream()
                .allMatch(seen -> features(seen)
                                .error(
                                        seen.feature(),
                                        store.worldFromKeyframe(seen.keyframe())
                                                .inverse()
                                                .apply(inWorld))
                        <= MAX_ERROR);
    }
}
