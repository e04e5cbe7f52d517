package dev.loupe.features;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.math.Quantiles;
import dev.loupe.testkit.Samples;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BinaryDescriptorsTest {
    static List<Descriptor> descriptors() {
        return List.of(
                new BriefDescriptor(new BriefDescriptor.Options(256, 31, 1.5)),
                new BriefDescriptor(new BriefDescriptor.Options(512, 47, 2)),
                new OrbDescriptor(new OrbDescriptor.Options(true)),
                new OrbDescriptor(new OrbDescriptor.Options(false)));
    }

    @ParameterizedTest
    @MethodSource("descriptors")
    void rowsKeepTheKeypointsOrderAndTellThemApart(Descriptor descriptor) {
        Samples samples = new Samples(1);
        Keypoints.Builder forward = Keypoints.builder().add(0, 0, 1, 1).add(399, 299, 3, 1);
        IntStream.range(0, 100)
                .forEach(i -> forward.add(samples.uniform(0, 399), samples.uniform(0, 299), 1 + i % 3 * 0.4, 1));
        Keypoints points = forward.build();
        Keypoints.Builder backward = Keypoints.builder();
        IntStream.iterate(101, i -> i >= 0, i -> i - 1)
                .forEach(i -> backward.add(points.x(i), points.y(i), points.scale(i), 1));
        Descriptors first = descriptor.describe(Pictures.wall(0, 1), points);
        Descriptors second = descriptor.describe(Pictures.wall(0, 2), backward.build());
        assertThat(first.size()).isEqualTo(102);
        assertThat(Quantiles.median(IntStream.range(0, 102)
                        .mapToDouble(i -> first.distance(i, second, 101 - i))
                        .toArray()))
                .isLessThan(0.05);
        assertThat(Quantiles.median(IntStream.range(0, 102)
                        .mapToDouble(i -> first.distance(i, second, i))
                        .toArray()))
                .isGreaterThan(0.4);
    }

    @ParameterizedTest
    @MethodSource("descriptors")
    void noKeypointsGiveNoRows(Descriptor descriptor) {
        assertThat(descriptor
                        .describe(Pictures.wall(0, 1), Keypoints.builder().build())
                        .size())
                .isZero();
    }

    @Test
    void orientedOrbSurvivesAQuarterTurn() {
        Keypoints.Builder upright = Keypoints.builder();
        Keypoints.Builder turned = Keypoints.builder();
        for (int i = 0; i < 25; i++) {
            double x = 40 * (i % 5 - 2) + 0.5;
            double y = 40 * (i / 5 - 2) + 0.5;
            upright.add(199.5 + x, 149.5 + y, 1, 1);
            turned.add(199.5 + y, 149.5 - x, 1, 1);
        }
        Descriptor orb = new OrbDescriptor(new OrbDescriptor.Options(true));
        Descriptors before = orb.describe(Pictures.wall(0, 1), upright.build());
        Descriptors after = orb.describe(Pictures.wall(Math.PI / 2, 1), turned.build());
        assertThat(Quantiles.median(IntStream.range(0, 25)
                        .mapToDouble(i -> before.distance(i, after, i))
                        .toArray()))
                .isLessThan(0.1);
    }
}
