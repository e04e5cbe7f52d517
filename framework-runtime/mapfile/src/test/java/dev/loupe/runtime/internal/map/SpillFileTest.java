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
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SpillFileTest {
    @Test
    void bytesComeBackWholeAlsoOnAThreadThatWasInterrupted() {
        SpillFile file = new SpillFile();
        int[] reads = {0};
        List<Supplier<byte[]>> kept = IntStream.range(0, 30)
                .mapToObj(i -> file.keep(bytes(i), bytes(i), read -> {
                    reads[0]++;
                    return read;
                }))
                .toList();
        System.gc();

        Thread.currentThread().interrupt();
        kept.get(29).get();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(reads[0]).isEqualTo(1);
        IntStream.range(0, 30).forEach(i -> assertThat(kept.get(i).get()).isEqualTo(bytes(i)));
    }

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

    private static byte[] bytes(int seed) {
        Random random = new Random(seed);
        byte[] bytes = new byte[100_000 + random.nextInt(200_000)];
        random.nextBytes(bytes);
        return bytes;
    }
}
