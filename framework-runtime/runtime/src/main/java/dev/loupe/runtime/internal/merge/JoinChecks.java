package dev.loupe.runtime.internal.merge;

import dev.loupe.api.map.MapView;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.runtime.JoinChecker;
import dev.loupe.runtime.internal.map.MapUnion;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Cuts the verifying of a merge into shares that each need only a few of the maps. */
public final class JoinChecks {
    private static final int MOST_MAPS = 12;
    private static final int MOST_PAIRS = 1000;

    private final List<MapUnion.Member> members;

    /** Each member's first keyframe in the union, and after them the union's size. */
    private final int[] starts;

    private final List<Share> shares = new ArrayList<>();

    private final class Share {
        private final List<Integer> maps = new ArrayList<>();
        private final List<Loop> pairs = new ArrayList<>();

        boolean hasRoomFor(List<Integer> two) {
            return pairs.size() < MOST_PAIRS
                    && Stream.concat(maps.stream(), two.stream()).distinct().count() <= MOST_MAPS;
        }

        int toUnion(int number) {
            int left = number;
            int n = 0;
            while (left >= sizeOf(maps.get(n))) {
                left -= sizeOf(maps.get(n++));
            }
            return starts[maps.get(n)] + left;
        }

        int fromUnion(int keyframe) {
            int member = memberOf(keyframe);
            return maps.subList(0, maps.indexOf(member)).stream()
                            .mapToInt(JoinChecks.this::sizeOf)
                            .sum()
                    + keyframe
                    - starts[member];
        }

        JoinQuestion question() {
            return new JoinQuestion(
                    maps.stream().map(n -> members.get(n).lensBend()).toList(),
                    pairs.stream()
                            .map(pair -> new Loop(fromUnion(pair.keyframe()), fromUnion(pair.matchedKeyframe())))
                            .toList());
        }
    }

    public JoinChecks(List<MapUnion.Member> members, List<Loop> pairs) {
        this.members = members;
        starts = new int[members.size() + 1];
        IntStream.range(0, members.size())
                .forEach(n -> starts[n + 1] =
                        starts[n] + members.get(n).data().keyframes().size());
        for (Loop pair : pairs.stream()
                .sorted(Comparator.comparingInt((Loop each) -> mapsOf(each).get(0))
                        .thenComparingInt(each -> mapsOf(each).get(1)))
                .toList()) {
            if (shares.isEmpty() || !shares.get(shares.size() - 1).hasRoomFor(mapsOf(pair))) {
                shares.add(new Share());
            }
            Share last = shares.get(shares.size() - 1);
            mapsOf(pair).stream()
                    .distinct()
                    .filter(map -> !last.maps.contains(map))
                    .toList()
                    .forEach(last.maps::add);
            last.pairs.add(pair);
        }
    }

    private List<Integer> mapsOf(Loop pair) {
        return Stream.of(pair.keyframe(), pair.matchedKeyframe())
                .map(this::memberOf)
                .sorted()
                .toList();
    }

    private int sizeOf(int member) {
        return starts[member + 1] - starts[member];
    }

    private int memberOf(int keyframe) {
        int found = Arrays.binarySearch(starts, keyframe);
        return found >= 0 ? found : -found - 2;
    }

    /** The number of pairs. */
    public int size() {
        return shares.stream().mapToInt(share -> share.pairs.size()).sum();
    }

    /** {@code given} has the place that each member had in the caller's list. */
    public List<JoinChecker.Check> checks(List<Integer> given) {
        return shares.stream()
                .map(share -> new JoinChecker.Check(
                        share.maps.stream().map(given::get).toList(),
                        share.question().toText()))
                .toList();
    }

    public List<String> answerHere(Function<Loop, Optional<Revisit>> verifier, MapView union) {
        return shares.stream()
                .map(share -> share.question().answer(verifier, union, share::toUnion, share::fromUnion))
                .toList();
    }

    public List<Revisit> revisitsIn(List<String> answers, MapView union) {
        if (answers.size() != shares.size()) {
            throw new IllegalArgumentException(answers.size() + " answers to " + shares.size() + " checks");
        }
        return IntStream.range(0, shares.size())
                .boxed()
                .flatMap(n -> JoinQuestion.revisitsIn(answers.get(n), union, shares.get(n)::toUnion))
                .toList();
    }
}
