package dev.loupe.features;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.FakeCamera;
import dev.loupe.testkit.Samples;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RittumsFeaturesTest {
    @Test
    void suppressionKeepsEachScalesQuotaAndItsCornersApart() {
        Keypoints found = new FastAnmsDetector(new FastAnmsDetector.Options(10, 0.85, 80, 0.75, 3, 1.4, 7.5))
                .detect(Pictures.wall(0, 0), Optional.empty());
        assertThat(IntStream.range(0, found.size())
                        .boxed()
                        .collect(Collectors.groupingBy(found::scale, TreeMap::new, Collectors.counting()))
                        .values())
                .containsExactly(80L, 60L, 45L);
        for (int a = 0; a < 80; a++) {
            for (int b = 0; b < a; b++) {
                assertThat(Math.hypot(found.x(a) - found.x(b), found.y(a) - found.y(b)))
                        .isGreaterThan(12);
            }
        }
    }

    @Test
    void surfFindsAndMatchesTheSameBlobsUnderNoise() {
        Detector detector = new SurfDetector(new SurfDetector.Options(50, 200, 2));
        Descriptor descriptor = new SurfDescriptor(new SurfDescriptor.Options(false));
        CameraModel camera = new FakeCamera(Pictures.WIDTH, Pictures.HEIGHT, 600);
        List<Features> views = Stream.of(1, 2)
                .map(noise -> Features.extract(new Frame(0, 0, Pictures.wall(0, noise)), detector, descriptor, camera))
                .toList();
        Matches matches = new MutualMatcher(new MutualMatcher.Options(0.125, null))
                .match(views.get(0).descriptors(), views.get(1), Gate.none());
        assertThat(matches.filter(m -> views.get(1)
                                        .error(
                                                matches.candidate(m),
                                                views.get(0).bearing(matches.query(m)))
                                < 2)
                        .size())
                .isGreaterThan(170)
                .isGreaterThan(matches.size() - 5);
    }

    @Test
    void surfGivesAUnitRowEvenAtTheBorderOnABlankOrTooLarge() {
        Keypoints awkward = Keypoints.builder()
                .add(0, 0, 1, 1)
                .add(200, 150, 500, 1)
                .add(399, 299, 2, 1)
                .build();
        for (Image image : List.of(Pictures.wall(0, 0), Pictures.drawn((x, y) -> 9))) {
            Descriptors rows = new SurfDescriptor(new SurfDescriptor.Options(false)).describe(image, awkward);
            assertThat(IntStream.range(0, rows.size())
                            .mapToObj(row -> IntStream.range(0, 64)
                                    .mapToDouble(k -> Math.pow(rows.value(row, k), 2))
                                    .sum()))
                    .hasSize(3)
                    .allMatch(squared -> Math.abs(squared - 1) < 1e-4);
        }
    }

    @Test
    void mutualMatchesAreNearestBothWaysAndUnderSixtyFiveBits() {
        long[] queries = new long[3 * 8];
        long[] candidates = new long[2 * 8];
        queries[8] = 0xFF;
        Arrays.fill(queries, 16, 24, -1);
        candidates[0] = 1;
        Arrays.fill(candidates, 9, 16, -1);
        Supplier<int[]> match = () -> new MutualMatcher(new MutualMatcher.Options(0.125, null))
                .match(
                        Descriptors.ofBits(queries, 8),
                        Samples.features(
                                List.of(new Vec3(1, 0, 1), new Vec3(0, 1, 1)), Descriptors.ofBits(candidates, 8)),
                        Gate.none())
                .candidateOfQuery(3);
        assertThat(match.get()).containsExactly(0, -1, 1);
        candidates[9] = -2;
        assertThat(match.get()).containsExactly(0, -1, -1);
    }
}
