package dev.loupe.frames;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.output.ImageSelector;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SharpestSelectorTest {
    private record Posed(int recording, int keyframe, Pose worldFromCamera) implements ImageSelector.Candidate {}

    private static List<List<Integer>> groups(int count, int... keyframes) {
        List<ImageSelector.Candidate> candidates = IntStream.of(keyframes)
                .<ImageSelector.Candidate>mapToObj(id -> new Posed(0, id, Pose.IDENTITY))
                .toList();
        return new SharpestSelector()
                .groups(candidates, count).stream()
                        .map(group -> group.stream()
                                .map(ImageSelector.Candidate::keyframe)
                                .toList())
                        .toList();
    }

    @Test
    void aLongWaitGetsNoMoreImagesThanAnyOtherKeyframe() {
        assertThat(groups(2, 0, 0, 0, 0, 0, 1, 2, 3)).containsExactly(List.of(0, 0, 0, 0, 0, 1), List.of(2, 3));
    }

    @Test
    void aReturnIsUsedOnlyIfTheFirstVisitsAreTooFew() {
        assertThat(groups(3, 0, 1, 0, 2)).containsExactly(List.of(0), List.of(1), List.of(2));
        assertThat(groups(4, 0, 1, 0, 2)).containsExactly(List.of(0), List.of(1), List.of(0), List.of(2));
    }

    @Test
    void aStepScoresHigherThanARamp() {
        Image step = Image.of(new byte[] {0, 0, 0, 0, 120, 120, 120, 120}, 8, 1);
        Image ramp = Image.of(new byte[] {0, 0, 24, 48, 72, 96, 120, 120}, 8, 1);
        assertThat(new SharpestSelector().score(step)).isGreaterThan(new SharpestSelector().score(ramp));
    }
}
