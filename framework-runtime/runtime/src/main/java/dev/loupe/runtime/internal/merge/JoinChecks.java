package dev.loupe.runtime.internal.merge;

import dev.loupe.api.map.MapView;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.runtime.JoinChecker;
import dev.loupe.runtime.internal.map.MapUnion;
import dev.loupe.runtime.internal.map.StoredJson;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Cuts the verifying of a merge into shares that each need only a few of the maps. */
public final class JoinChecks {
    private static final int MAX_MAPS_PER_SHARE = 12;
    private static final int MAX_PAIRS_PER_SHARE = 1000;

    private final List<MapUnion.Member> members;

    /** Each member's first keyframe in the union, and after them the union's size. */
    private final int[] starts;

    private final List<Loop> pairs;
    private final List<Share> shares = new ArrayList<>();

    /** Some pairs, and the members that they need. */
    private record Share(Set<Integer> maps, List<Loop> pairs) {
        boolean hasRoomFor(List<Integer> two) {
            return pairs.size() < MAX_PAIRS_PER_SHARE
                    && Stream.concat(maps.stream(), two.stream()).distinct().count() <= MAX_MAPS_PER_SHARE;
        }
    }

    public JoinChecks(List<MapUnion.Member> members, List<Loop> proposed) {
        this.members = members;
        starts = new int[members.size() + 1];
        for (int n = 0; n < members.size(); n++) {
            starts[n + 1] = starts[n] + members.get(n).data().keyframes().size();
        }
        pairs = proposed.stream()
                .sorted(Comparator.comparingInt((Loop pair) -> mapsOf(pair).get(0))
                        .thenComparingInt(pair -> mapsOf(pair).get(1)))
                .toList();
        List<Integer> inEveryShare = holderOfSharedOrigin();
        for (Loop pair : pairs) {
            if (shares.isEmpty() || !shares.get(shares.size() - 1).hasRoomFor(mapsOf(pair))) {
                shares.add(new Share(new TreeSet<>(inEveryShare), new ArrayList<>()));
            }
            Share last = shares.get(shares.size() - 1);
            last.maps.addAll(mapsOf(pair));
            last.pairs.add(pair);
        }
    }

    /** Maps with GPS are moved to the first one's origin. A share that has that map moves them alike. */
    private List<Integer> holderOfSharedOrigin() {
        Map<GeoPoint, Integer> holders = new LinkedHashMap<>();
        for (int n = 0; n < members.size(); n++) {
            for (MetricScale scale : members.get(n).data().scales().values()) {
                if (scale.origin().isPresent()) {
                    holders.putIfAbsent(scale.origin().get(), n);
                }
            }
        }
        return holders.size() > 1 ? List.of(holders.values().iterator().next()) : List.of();
    }

    private List<Integer> mapsOf(Loop pair) {
        int a = memberOf(pair.keyframe());
        int b = memberOf(pair.matchedKeyframe());
        return List.of(Math.min(a, b), Math.max(a, b));
    }

    /** The union's id of each keyframe of a share's maps, in order. */
    private int[] keyframesOf(Share share) {
        return share.maps.stream()
                .flatMapToInt(member -> IntStream.range(starts[member], starts[member + 1]))
                .toArray();
    }

    private int memberOf(int keyframe) {
        int found = Arrays.binarySearch(starts, keyframe);
        return found >= 0 ? found : -found - 2;
    }

    /** In the order of the answers to the {@link #checks}. */
    public List<Loop> pairs() {
        return pairs;
    }

    /** {@code given} has the place that each member had in the caller's list. */
    public List<JoinChecker.Check> checks(List<Integer> given) {
        List<JoinChecker.Check> checks = new ArrayList<>();
        for (Share share : shares) {
            int[] ids = keyframesOf(share);
            List<Loop> renumbered = new ArrayList<>();
            for (Loop pair : share.pairs) {
                renumbered.add(new Loop(
                        Arrays.binarySearch(ids, pair.keyframe()), Arrays.binarySearch(ids, pair.matchedKeyframe())));
            }
            List<Double> bends =
                    share.maps.stream().map(n -> members.get(n).lensBend()).toList();
            String question = StoredJson.write(new JoinQuestion(bends, renumbered));
            checks.add(new JoinChecker.Check(share.maps.stream().map(given::get).toList(), question));
        }
        return checks;
    }

    public List<Revisit> revisitsIn(List<String> answers, MapView union) {
        if (answers.size() != shares.size()) {
            throw new IllegalArgumentException(answers.size() + " answers to " + shares.size() + " checks");
        }
        List<Revisit> revisits = new ArrayList<>();
        for (int n = 0; n < shares.size(); n++) {
            revisits.addAll(JoinQuestion.revisitsIn(answers.get(n), union, keyframesOf(shares.get(n))));
        }
        return revisits;
    }
}
