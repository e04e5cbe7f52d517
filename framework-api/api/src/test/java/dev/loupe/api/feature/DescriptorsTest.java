package dev.loupe.api.feature;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class DescriptorsTest {
    @Test
    void distancesRunFromZeroToOneForBothKinds() {
        Descriptors bits = Descriptors.ofBits(new long[] {0, 0, -1, -1, 0xFF, 0}, 2);
        assertThat(bits.distance(0, bits, 1)).isEqualTo(1);
        assertThat(bits.distance(0, bits, 2)).isEqualTo(8f / 128);
        Descriptors floats = Descriptors.ofFloats(new float[] {1, 0, -1, 0}, 2);
        assertThat(floats.distance(0, floats, 1)).isEqualTo(1);
        assertThat(floats.select(new int[] {1}).distance(0, floats, 1)).isZero();
    }

    @Property(seed = "1")
    void theBatchAgreesWithSingleDistances(@ForAll long seed, @ForAll @IntRange(min = 1, max = 8) int length) {
        Descriptors data =
                Descriptors.ofBits(new Random(seed).longs(3L * length).toArray(), length);
        float[] distances = new float[2];
        data.distances(0, data, new int[] {2, 1, 0}, 2, distances);
        assertThat(distances).containsExactly(data.distance(0, data, 2), data.distance(0, data, 1));
    }

    @Test
    void rowsOnDemandAreComputedOnceAndOnlyWhenRead() {
        List<Integer> computed = new ArrayList<>();
        Descriptors lazy = Descriptors.onDemand(4, 4, (row, words, offset) -> {
            computed.add(row);
            words[offset] = row;
        });
        lazy.distances(0, lazy, new int[] {3, 3}, 2, new float[2]);
        assertThat(computed).containsExactlyInAnyOrder(0, 3);
        assertThat(lazy.complete().word(2, 0)).isEqualTo(2);
        assertThat(computed).containsExactlyInAnyOrder(0, 1, 2, 3);
    }
}
