package dev.loupe.rittums;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.feature.Matches;
import dev.loupe.testkit.Samples;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OctavesTest {
    private static Features features(Descriptors descriptors, double... scales) {
        Keypoints.Builder points = Keypoints.builder();
        IntStream.range(0, scales.length).forEach(i -> points.add(1500 + 20 * i, 1600, scales[i], 1));
        return Features.of(points.build(), descriptors, Samples.ALL_ROUND);
    }

    @Test
    void onlyFeaturesOfOneScaleAreCompared() {
        Descriptors descriptors = new Samples(1).descriptors(3);
        Octaves earlier = Octaves.of(features(descriptors, 1, 1.4, 2), 0);
        Octaves later = Octaves.of(features(descriptors, 1.4, 3, 1), 0);
        assertThat(earlier.matchTo(later, (queries, candidates, gate) -> Matches.of(new int[] {0}))
                        .candidateOfQuery(3))
                .containsExactly(2, 0, -1);
    }

    @Test
    void theSelfSimilarityFilterDropsTwinsOfOneScale() {
        Features twins = features(new Samples(1).descriptors(2).select(new int[] {0, 0, 1, 0}), 1, 1, 1, 1.4);
        assertThat(Octaves.of(twins, 0).all().size()).isEqualTo(4);
        Keypoints kept = Octaves.of(twins, 0.1).all().keypoints();
        assertThat(IntStream.range(0, kept.size()).mapToObj(kept::x)).containsExactly(1540f, 1560f);
    }
}
