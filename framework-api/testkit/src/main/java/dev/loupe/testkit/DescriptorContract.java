package dev.loupe.testkit;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every {@link Descriptor} must do. Extend it in a test class. */
@ExtendWith(StatesRule.class)
public abstract class DescriptorContract {
    private static final int POINTS = 60;

    protected DescriptorContract() {}

    protected abstract Descriptor descriptor();

    /** On the walls and the road, at two scales. */
    private static Keypoints grid(int shift) {
        Keypoints.Builder points = Keypoints.builder();
        IntStream.range(0, POINTS)
                .forEach(i -> points.add(shift + 50 + 30 * (i % 10), 120 + 12 * Math.floorDiv(i, 10), 1 + i % 2, 1));
        return points.build();
    }

    @Test
    void describesEveryPointEvenAtTheBorderInTheKindThatItOffers() {
        Keypoints corners = Keypoints.builder()
                .add(0, 0, 1, 1)
                .add(Views.WIDTH - 1, Views.HEIGHT - 1, 3, 1)
                .addBlob(5, 90, 2, 1, 12, 1)
                .build();
        Descriptor descriptor = descriptor();
        Descriptors rows = descriptor.describe(Views.STREET, corners).complete();
        assertThat(rows.size()).isEqualTo(3);
        assertThat(descriptor.describe(Views.BLANK, corners).distance(0, rows, 1))
                .isBetween(0f, 1f);
        Keypoints none = Keypoints.builder().build();
        assertThat(descriptor.describe(Views.STREET, none).size()).isZero();
        assertOffersTheirKind(descriptor, rows);
    }

    static void assertOffersTheirKind(Object part, Descriptors rows) {
        assertThat(requireNonNull(part.getClass().getAnnotation(Part.class)).offers())
                .contains(rows.isBinary() ? Capability.BINARY_DESCRIPTORS : Capability.FLOAT_DESCRIPTORS);
    }

    @Test
    void aPointIsNearerToItselfInAnotherImageThanToOthers() {
        Descriptors before = descriptor().describe(Views.STREET, grid(0));
        Descriptors after = descriptor().describe(Views.SHIFTED, grid(Views.SHIFT));
        assertThat(IntStream.range(0, POINTS)
                        .filter(i -> IntStream.range(0, POINTS)
                                .allMatch(j -> j == i || before.distance(i, after, i) < before.distance(i, after, j))))
                .hasSizeGreaterThan(POINTS * 9 / 10);
    }

    @Test
    void givesOneAnswerOnAnyThreadAndAtAnyStride() {
        Descriptor descriptor = descriptor();
        Descriptors alone = descriptor.describe(Views.STREET, grid(0));
        Image padded = Views.drawn(Views.WIDTH, Views.HEIGHT, Views.STREET::at);
        assertThat(Views.together(() -> descriptor.describe(padded, grid(0)).complete()))
                .allMatch(rows -> IntStream.range(0, POINTS).allMatch(i -> rows.distance(i, alone, i) == 0));
    }
}
