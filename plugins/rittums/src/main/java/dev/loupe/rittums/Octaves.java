package dev.loupe.rittums;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapView;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A view's features by scale; only those of one scale are compared. */
record Octaves(Features all, Map<Float, int[]> members, Map<Float, Features> features) {
    /** A detector with more scales than this has no octaves to speak of. */
    private static final int MAX_OCTAVES = 12;

    /** Leaves out features within {@code selfSimilarity} of another in their octave, which would match wrongly. */
    static Octaves of(Features all, double selfSimilarity) {
        all.descriptors().complete();
        Octaves whole = group(all);
        if (selfSimilarity == 0) {
            return whole;
        }
        int[] distinct = whole.members.values().stream()
                .flatMapToInt(octave ->
                        Arrays.stream(octave).filter(i -> isDistinct(all.descriptors(), i, octave, selfSimilarity)))
                .sorted()
                .toArray();
        return group(all.select(distinct));
    }

    private static boolean isDistinct(Descriptors descriptors, int feature, int[] octave, double limit) {
        return Arrays.stream(octave)
                .noneMatch(other -> other != feature && descriptors.distance(feature, descriptors, other) <= limit);
    }

    static Octaves group(Features all) {
        Keypoints points = all.keypoints();
        boolean discrete = IntStream.range(0, points.size())
                        .mapToDouble(points::scale)
                        .distinct()
                        .count()
                <= MAX_OCTAVES;
        Map<Float, int[]> members = new TreeMap<>();
        Map<Float, Features> features = new TreeMap<>();
        IntStream.range(0, points.size())
                .boxed()
                .collect(Collectors.groupingBy(i -> discrete ? points.scale(i) : 1f))
                .forEach((scale, indices) -> {
                    int[] octave = indices.stream().mapToInt(Integer::intValue).toArray();
                    members.put(scale, octave);
                    features.put(scale, all.select(octave));
                });
        return new Octaves(all, members, features);
    }

    /** Matching uses no bearings, so the octaves' own copies can stay. */
    Octaves undistortedFor(MapView map) {
        return new Octaves(all.bent(map.lensBend()), members, features);
    }

    /** This view's features as queries, a later view's as candidates. */
    Matches matchTo(Octaves later, dev.loupe.api.feature.Matcher matcher) {
        int[] partners = Matches.NONE.candidateOfQuery(all.size());
        members.forEach((scale, queries) -> {
            int[] candidates = later.members.get(scale);
            if (candidates != null) {
                Matches matches = matcher.matchImages(
                        requireNonNull(features.get(scale)), requireNonNull(later.features.get(scale)), Gate.none());
                IntStream.range(0, matches.size())
                        .forEach(m -> partners[queries[matches.query(m)]] = candidates[matches.candidate(m)]);
            }
        });
        return Matches.of(partners);
    }
}
