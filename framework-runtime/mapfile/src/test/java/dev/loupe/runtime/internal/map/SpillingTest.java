package dev.loupe.runtime.internal.map;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.math.Pose;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Observations;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SpillingTest {
    @Test
    void spilledFeaturesAndObservationsKeepEveryNumber() {
        Spilling spilling = new Spilling();
        List<Features> features =
                IntStream.range(0, 60).mapToObj(i -> spilling.of(features(i))).toList();
        FramePose pose = spilling.of(new FramePose(
                0, 0, Pose.IDENTITY, 2, false, new Observations(new int[] {7, 3}, new float[] {1.5f, 2, -3, 4.25f})));
        System.gc();

        for (int i = 0; i < features.size(); i++) {
            assertThat(Blobs.of(features.get(i))).isEqualTo(Blobs.of(features(i)));
            assertThat(Blobs.of(features.get(i).descriptors()))
                    .isEqualTo(Blobs.of(features(i).descriptors()));
        }
        Observations seen = pose.observations();
        assertThat(List.of(seen.size(), seen.feature(1), seen.x(1), seen.y(1))).isEqualTo(List.of(2, 3, -3f, 4.25f));
    }

    private static Features features(int seed) {
        Random random = new Random(seed);
        int count = 1000;
        Keypoints.Builder points = Keypoints.builder();
        IntStream.range(0, count)
                .forEach(i -> points.addBlob(random.nextFloat(), random.nextFloat(), 2, i, 3, random.nextFloat()));
        float[] values = new float[32 * count];
        IntStream.range(0, values.length).forEach(i -> values[i] = (random.nextFloat() - 0.5f) / 4);
        return Features.ofRays(
                points.build(),
                seed % 2 == 0
                        ? Descriptors.ofFloats(values, 32)
                        : Descriptors.ofBits(random.longs(4 * count).toArray(), 4),
                Arrays.copyOf(values, 4 * count));
    }
}
