package dev.loupe.scale;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.slam.ScaleEstimate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScalePollTest {
    private final double[] scales =
            IntStream.range(0, 100).mapToDouble(keyframe -> 1).toArray();
    private final ScalePoll poll = new ScalePoll(
            new GroundPlaneCorrector.Options(0.05, 0.1, 0.02, 9, 15, false), keyframe -> scales[keyframe], 0);
    private int keyframe = 3;

    /** One estimate a keyframe; corrections are applied as the runtime would. */
    private List<ScaleEstimate.Step> vote(double... metresPerUnit) {
        List<ScaleEstimate.Step> corrections = new ArrayList<>();
        for (double estimate : metresPerUnit) {
            poll.add(keyframe++, estimate).ifPresent(correction -> {
                corrections.add(correction);
                IntStream.range(correction.firstKeyframe(), scales.length)
                        .forEach(later -> scales[later] *= correction.factor());
            });
        }
        return corrections;
    }

    @Test
    void theFirstTwoThatAgreeScaleTheWholeMap() {
        assertThat(vote(5, 2)).isEmpty();
        assertThat(vote(2.04))
                .singleElement()
                .extracting(ScaleEstimate.Step::factor, ScaleEstimate.Step::firstKeyframe)
                .containsExactly(2.02, 0);
    }

    @Test
    void aLargeDeviationWaitsForASecondEstimate() {
        vote(1, 1);
        assertThat(vote(1.3, 1, 1.08, 1.08, 1.3)).isEmpty();
        assertThat(vote(1.3))
                .singleElement()
                .extracting(ScaleEstimate.Step::factor, ScaleEstimate.Step::firstKeyframe)
                .containsExactly(1.3, 9);
    }

    @Test
    void aSmallOneWaitsForThePoolAndIsCorrectedFromItsOnset() {
        assertThat(vote(1, 1, 1.01, 0.99, 1, 1.01, 1, 0.99, 1)).hasSize(1);
        assertThat(vote(1.05, 1.05, 1.05, 1.05)).isEmpty();
        assertThat(vote(1.05, 1.05, 1.05))
                .singleElement()
                .extracting(ScaleEstimate.Step::factor, ScaleEstimate.Step::firstKeyframe)
                .containsExactly(1.05, 12);
    }
}
