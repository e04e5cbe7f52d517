package dev.loupe.features;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.testkit.Samples;
import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class EpipolarPencilTest {
    @Property(seed = "1", tries = 20)
    void listsAllThatABandAdmitsAndLittleElse(@ForAll long seed, @ForAll @IntRange(min = 1, max = 20) int pixels) {
        Samples samples = new Samples(seed);
        Features candidates = samples.features(1000);
        Gate gate = Gate.none().withinBand(samples.features(30), samples.pose(1, 1), pixels);
        EpipolarPencil pencil = new EpipolarPencil(candidates, gate);
        for (int query = 0; query < 30; query++) {
            int[] all = IntStream.range(0, 1000).toArray();
            int admitted = gate.admit(query, candidates, all, 1000);
            int[] listed = new int[1000];
            int count = pencil.fill(query, listed);
            assertThat(count).isLessThan(150);
            assertThat(Arrays.copyOf(listed, gate.admit(query, candidates, listed, count)))
                    .isEqualTo(Arrays.copyOf(all, admitted));
        }
    }
}
