package dev.loupe.loops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FabMapTest {
    private static final int WORDS = 1500;

    private final Random random = new Random(1);

    private BitSet place() {
        BitSet words = new BitSet();
        random.ints(80, 0, WORDS).forEach(words::set);
        return words;
    }

    /** A place seen again: some of its words, among as many strays. */
    private BitSet glimpse(BitSet place, double share) {
        BitSet words = new BitSet();
        place.stream().filter(word -> random.nextDouble() < share).forEach(words::set);
        random.ints((int) (80 * (1 - share)), 0, WORDS).forEach(words::set);
        return words;
    }

    private FabMapIndex indexOf(List<BitSet> places) {
        FabMapIndex index = new FabMapIndex(
                ChowLiuTree.learn(Stream.generate(this::place).limit(200).toList(), WORDS));
        places.forEach(index::add);
        return index;
    }

    @Test
    void theChowLiuTreeRecoversAChainOfDependence() {
        List<BitSet> observations = new ArrayList<>();
        int[] chain = {0, 3, 1, 4, 2};
        for (int n = 0; n < 2000; n++) {
            BitSet words = new BitSet();
            boolean on = random.nextBoolean();
            for (int word : chain) {
                on ^= random.nextDouble() < 0.1;
                words.set(word, on);
            }
            observations.add(words);
        }
        ChowLiuTree tree = ChowLiuTree.learn(observations, 6);
        assertThat(tree.parents()).containsExactly(0, 3, 4, 0, 1, 5);
        assertThat(tree.conditional(3, true)).isCloseTo(0.9, within(0.03));
        assertThat(tree.conditional(3, false)).isCloseTo(0.1, within(0.03));
    }

    @Test
    void theInvertedIndexGivesTheFullLikelihoodLessAConstant() {
        List<BitSet> places = Stream.generate(this::place).limit(6).toList();
        ChowLiuTree tree =
                ChowLiuTree.learn(Stream.generate(this::place).limit(100).toList(), WORDS);
        FabMapIndex index = new FabMapIndex(tree);
        places.forEach(index::add);
        BitSet query = glimpse(places.get(2), 0.5);
        int[] parents = tree.parents();
        double[] full = places.stream()
                .mapToDouble(place -> IntStream.range(0, WORDS)
                        .mapToDouble(word -> Math.log(
                                index.factor(word, query.get(word), query.get(parents[word]), place.get(word))))
                        .sum())
                .toArray();
        double[] indexed = index.logLikelihoods(query);
        IntStream.range(0, full.length)
                .forEach(i -> assertThat(indexed[i] - indexed[0]).isCloseTo(full[i] - full[0], within(1e-8)));
        assertThat(index.factor(7, true, true, true) + index.factor(7, false, true, true))
                .isCloseTo(1, within(1e-12));
    }

    @Test
    void aPlaceVisitedManyTimesStaysRecognisableAndNewOnesAreNot() {
        List<BitSet> places = Stream.generate(this::place).limit(40).toList();
        FabMapIndex index = indexOf(IntStream.range(0, 8 * 40)
                .mapToObj(i -> glimpse(places.get(i % 40), 0.7))
                .toList());
        for (int place = 0; place < 40; place++) {
            PlacePosterior.Verdict verdict = new PlacePosterior()
                    .update(index, 0, glimpse(places.get(place), 0.7), any -> true)
                    .orElseThrow();
            assertThat(verdict.place() % 40).isEqualTo(place);
            assertThat(verdict.logOdds()).isGreaterThan(Math.log(99));
        }
        assertThat(Stream.generate(this::place)
                        .limit(40)
                        .filter(fresh -> new PlacePosterior()
                                        .update(index, 0, fresh, any -> true)
                                        .orElseThrow()
                                        .logOdds()
                                > Math.log(99)))
                .hasSizeLessThan(5);
    }

    @Test
    void theMotionPriorFavoursThePlaceThatComesNext() {
        List<BitSet> places = Stream.generate(this::place).limit(60).toList();
        FabMapIndex index = indexOf(places);
        BitSet next = glimpse(places.get(21), 0.4);
        PlacePosterior arriving = new PlacePosterior();
        arriving.update(index, 0, places.get(20), any -> true);
        assertThat(arriving.update(index, 0, next, any -> true).orElseThrow().logOdds())
                .isGreaterThan(new PlacePosterior()
                                .update(index, 0, next, any -> true)
                                .orElseThrow()
                                .logOdds()
                        + 4);
    }
}
