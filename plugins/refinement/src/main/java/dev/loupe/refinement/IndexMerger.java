package dev.loupe.refinement;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.api.slam.MapMerger;
import dev.loupe.toolkit.loop.LoopFusion;
import dev.loupe.toolkit.loop.MapGraph;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds shared places through the loop detector's one index of all maps, and joins the maps by one pose graph. */
final class IndexMerger implements MapMerger {
    /** A shared place lasts several keyframes, so only every so many are asked about. */
    private static final int STRIDE = 2;

    /** Where many maps show a place, each needs to be tied to only a few. */
    private static final int MOST_MAPS = 2;

    private final Work work;
    private final MapStore store;
    private final Optional<LoopDetector> places;

    IndexMerger(Work work, Optional<LoopDetector> places) {
        this.work = work;
        this.places = places;
        store = work.store();
    }

    @Override
    public List<Loop> propose() {
        List<Loop> pairs = new ArrayList<>();
        places.ifPresent(index -> work.forEach("finding shared places", store.keyframeCount(), keyframe -> {
            if ((keyframe - store.mapOf(keyframe)) % STRIDE == 0 && Overlaps.landmarksOf(store, keyframe).length > 0) {
                pairs.addAll(propose(store.keyframe(keyframe), index));
            }
        }));
        return pairs;
    }

    /** The most alike keyframe of each of the most alike maps. */
    private List<Loop> propose(Keyframe asked, LoopDetector index) {
        int own = store.mapOf(asked.id());
        Set<Integer> named = new HashSet<>();
        return index
                .recognise(
                        Confirmation.frameFor(places, work, asked),
                        asked.features(),
                        other -> store.mapOf(other) != own)
                .stream()
                .filter(place ->
                        !work.areApartOnEarth(asked.id(), place.keyframe()) && named.add(store.mapOf(place.keyframe())))
                .limit(MOST_MAPS)
                .map(place -> new Loop(asked.id(), place.keyframe()))
                .toList();
    }

    @Override
    public Optional<Revisit> verify(Loop pair) {
        return new Confirmation(work)
                .measure(pair.keyframe(), Confirmation.unmatched(pair.keyframe(), pair.matchedKeyframe()));
    }

    @Override
    public void join(List<Revisit> revisits) {
        JoinChoice choice = JoinChoice.best(store, Join.allOf(revisits, store));
        choice.dropped()
                .forEach(
                        join -> work.context()
                                .warn(
                                        "a place at frame "
                                                + store.keyframe(join.best().keyframe())
                                                        .frame() + " looks like frame "
                                                + store.keyframe(join.best().matched())
                                                        .frame()
                                                + " of another map, but the other shared places disagree, so they are not joined there"));
        BitSet unmeasured = new BitSet();
        IntStream.range(0, store.keyframeCount())
                .filter(id -> !store.isMetric(id))
                .forEach(unmeasured::set);
        LoopFusion fusion = new LoopFusion(store, work.optimizer(), Confirmation.GRAPH_STEPS);
        List<Join> kept =
                Stream.concat(choice.tree().stream(), choice.cycles().stream()).toList();
        // The tree comes first: joining two maps moves one, and the links at what is moved lose their measurements.
        List<Link> links = kept.stream().map(join -> fusion.linkOf(join.best())).toList();
        links.forEach(store::link);
        choice.cycles().stream()
                .map(join -> store.mapOf(join.best().keyframe()))
                .distinct()
                .toList()
                .forEach(map -> MapGraph.relax(
                        store,
                        map,
                        work.optimizer(),
                        Confirmation.GRAPH_STEPS,
                        unmeasured.stream().anyMatch(id -> store.mapOf(id) == map)
                                ? PoseGraph.Group.SIM3
                                : PoseGraph.Group.SE3));
        for (Join join : kept) {
            fusion.fuse(join.best());
            join.revisits().stream().skip(1).forEach(fusion::tie);
        }
    }
}
