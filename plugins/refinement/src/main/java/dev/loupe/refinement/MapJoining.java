package dev.loupe.refinement;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.toolkit.loop.LoopFusion;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Joins the maps that overlap or adjoin: by the pipeline's own features where they do, and otherwise by wide-baseline ones. */
final class MapJoining {
    /** So many keyframes on either side of a break are tried against each other. */
    private static final int ENDS = 3;

    /** At most so many keyframes are searched by their wide-baseline features, which take a fifth of a second each. */
    private static final int MOST_SEARCHED = 150;

    private final Work work;
    private final MapStore store;
    private final WideMatching wide;
    private final Confirmation confirmation;

    MapJoining(Work work, WideMatching wide) {
        this.work = work;
        this.wide = wide;
        store = work.store();
        confirmation = new Confirmation(work);
    }

    boolean run(Optional<LoopDetector> places) {
        return (isOneMap() || work.forEach("joining maps at their ends", store.keyframeCount(), this::joinAtBreak))
                && (isOneMap()
                        || places.isEmpty()
                        || work.forEach(
                                "joining maps",
                                store.keyframeCount(),
                                keyframe -> joinByAppearance(keyframe, places.get())))
                && (isOneMap() || joinByWideFeatures());
    }

    private boolean isOneMap() {
        return IntStream.range(0, store.keyframeCount()).allMatch(keyframe -> store.mapOf(keyframe) == 0)
                || mapped().map(store::mapOf).distinct().count() < 2;
    }

    /** The keyframes that have landmarks. */
    private IntStream mapped() {
        return IntStream.range(0, store.keyframeCount())
                .filter(keyframe -> Overlaps.landmarksOf(store, keyframe).length > 0);
    }

    private boolean apart(int a, int b) {
        return store.mapOf(a) != store.mapOf(b);
    }

    private void joinAtBreak(int first) {
        for (int gap = 1; first > 0 && gap < 2 * ENDS; gap++) {
            for (int later = first;
                    later < Math.min(Math.min(first + ENDS, first + gap), store.keyframeCount());
                    later++) {
                int earlier = later - gap;
                if (earlier >= Math.max(0, first - ENDS) && apart(first - 1, first) && apart(earlier, later)) {
                    joinWidely(later, earlier);
                }
            }
        }
    }

    private void joinByAppearance(int keyframe, LoopDetector places) {
        Keyframe asked = store.keyframe(keyframe);
        places
                .recognise(
                        Confirmation.frameFor(Optional.of(places), work, asked),
                        asked.features(),
                        other -> apart(other, keyframe))
                .stream()
                .limit(1)
                .forEach(place -> join(keyframe, place, Confirmation::unmatched));
    }

    /** The smaller maps get the larger share of the search, so that each is looked at. */
    private boolean joinByWideFeatures() {
        Map<Integer, List<Integer>> maps =
                mapped().boxed().collect(Collectors.groupingBy(store::mapOf, TreeMap::new, Collectors.toList()));
        double roots = maps.values().stream()
                .mapToDouble(members -> Math.sqrt(members.size()))
                .sum();
        int[] searched = maps.values().stream()
                .flatMapToInt(members -> {
                    int count = Math.min(
                            members.size(), (int) Math.ceil(MOST_SEARCHED * Math.sqrt(members.size()) / roots));
                    return IntStream.range(0, count).map(n -> members.get(n * members.size() / count));
                })
                .sorted()
                .toArray();
        return work.forEach("joining maps across wide baselines", searched.length, n -> {
            Keyframe keyframe = store.keyframe(searched[n]);
            wide.features(keyframe.id()).stream()
                    .flatMap(features -> work
                            .options()
                            .wideLoopDetector()
                            .detect(
                                    keyframe.withFeatures(features),
                                    work.recording().picture(keyframe.id()),
                                    other -> apart(other, keyframe.id()))
                            .stream())
                    .toList()
                    .forEach(place -> joinWidely(keyframe.id(), place.keyframe()));
        });
    }

    private void joinWidely(int keyframe, int other) {
        if (apart(keyframe, other) && wide.haveMuchInCommon(keyframe, other)) {
            join(keyframe, wide.pair(keyframe, other), wide::pair);
        }
    }

    private void join(int keyframe, LoopCandidate candidate, BiFunction<Integer, Integer, LoopCandidate> pairing) {
        confirmation
                .verify(keyframe, candidate)
                .filter(revisit -> confirmation.confirms(revisit, pairing))
                .ifPresent(revisit -> work.recording()
                        .closed(new LoopFusion(store, work.optimizer(), Confirmation.GRAPH_STEPS).close(revisit)));
    }
}
