package dev.loupe.song;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.toolkit.Ransac;
import java.util.List;
import org.junit.jupiter.api.Test;

class ScaleRatioTest {
    @Test
    void theLargestGroupThatAgreesGivesItsMean() {
        Ransac.Consensus<Double> consensus = new ScaleRatio(List.of(0.3, 1.96, 9.0, 2.0, 2.07, 0.31, 2.01))
                .consensus(0)
                .orElseThrow();
        assertThat(consensus.model()).isCloseTo(2.01, within(1e-9));
        assertThat(consensus.inliers().stream()).containsExactly(1, 3, 4, 6);
        assertThat(new ScaleRatio(List.of(1.0, 2.0, 4.0)).consensus(0)).isEmpty();
    }
}
