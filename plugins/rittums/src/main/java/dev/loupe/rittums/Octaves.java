package dev.loupe.rittums;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapView;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A view's features by scale; only those of one scale are compared. */
record Octaves(Features all, Map<Float, Octave> byScale) {
    /** A detector with more scales than this has no octaves to speak of. */
    private static final int MAX_OCTAVES = 12;

    /** The features of one scale, and their numbers among all. */
    private record Octave(int[] members, Features features) {}

    /** Leaves out features within {@code selfSimilarity} of another in their octave, which would match wrongly. */
    static Octaves of(Features all, double selfSimilarity) {
        all.descriptors().complete();
        Octaves whole = group(all);
        if (selfSimilarity == 0) {
            return whole;
        }
        int[] distinct = whole.byScale.values().stream()
                .map(Octave::members)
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
        Map<Float, List<Integer>> members =
                IntStream.range(0, all.size()).boxed().collect(Collectors.groupingBy(points::scale));
        if (members.size() > MAX_OCTAVES) {
            members = Map.of(1f, IntStream.range(0, all.size()).boxed().toList());
        }
        Map<Float, Octave> byScale = new TreeMap<>();
        members.forEach((scale, indices) -> {
            int[] octave = indices.stream().mapToInt(Integer::intValue).toArray();
            byScale.put(scale, new Octave(octave, all.select(octave)));
        });
        return new Octaves(all, byScale);
    }

    /** Matching uses no bearings, so the octaves' own copies can stay. */
    Octaves undistortedFor(MapView map) {
        return new Octaves(all.bent(map.lensBend()), byScale);
    }

    /** This view's features as queries, a later view's as candidates. */
    Matches matchTo(Octaves later, Matcher matcher) {
        int[] partners = Matches.NONE.candidateOfQuery(all.size());
        byScale.forEach((scale, queries) -> {
            Octave candidates = later.byScale.get(scale);
            if (candidates != null) {
                Matches matches = matcher.matchImages(queries.features, candidates.features, Gate.none());
                for (int m = 0; m < matches.size(); m++) {
                    partners[queries.members[matches.query(m)]] = candidates.members[matches.candidate(m)];
                }
            }
        });
        return Matches.of(partners);
    }
}
