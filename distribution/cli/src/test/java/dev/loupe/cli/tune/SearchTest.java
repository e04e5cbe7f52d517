package dev.loupe.cli.tune;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SearchTest {
    @Test
    void findsTheBottomOfANoisyBowlBesideAFailingRegionWithinItsBudget() {
        Random noise = new Random(3);
        List<double[]> tried = new ArrayList<>();
        double[] best = Search.run(2, 24, places -> {
                    tried.addAll(places);
                    return places.stream()
                            .mapToDouble(place -> place[0] < 0.3
                                    ? Double.POSITIVE_INFINITY
                                    : Math.hypot(place[0] - 0.7, place[1] - 0.2) + 0.05 * noise.nextGaussian())
                            .toArray();
                })
                .get(0);
        assertThat(tried).hasSize(24);
        assertThat(Math.hypot(best[0] - 0.7, best[1] - 0.2)).isLessThan(0.12);
    }

    @Test
    void aWideRangeIsSearchedByItsLogarithmAndANarrowOneKeepsItsDigits() {
        assertThat(new Dimension("a.b", 10, 1000, true).at(0.5)).isEqualTo("a.b=100");
        assertThat(new Dimension("a.b", 1.001, 1.002, false).at(0.5)).isEqualTo("a.b=1.0015");
        assertThat(new Dimension("a.b", -1, 1, false).at(0.5)).isEqualTo("a.b=0");
        assertThat(new Dimension("a.b", 0.12345, 0.98765, false).at(0)).isEqualTo("a.b=0.12345");
    }
}
