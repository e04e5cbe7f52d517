package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.track.KeyframePolicy;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every {@link KeyframePolicy} must do. Extend it in a test class. */
@ExtendWith(StatesRule.class)
public abstract class KeyframePolicyContract {
    private static final KeyframePolicy.Limits LIMITS = new KeyframePolicy.Limits(0.1, 0.1, 0.6, 30);
    private static final int FRAMES = 40;

    protected KeyframePolicyContract() {}

    /** A new one. */
    protected abstract KeyframePolicy keyframePolicy();

    /** Which frames become keyframes, if each brings the same motion and loses the same share of the inliers. */
    private List<Integer> keyframes(double baseline, double turn, double loss) {
        KeyframePolicy policy = keyframePolicy();
        List<Integer> keyframes = new ArrayList<>();
        int since = 0;
        for (int frame = 0; frame < FRAMES; frame++) {
            since++;
            int inliers = (int) (300 * Math.pow(1 - loss, since - 1));
            if (policy.wants(new KeyframePolicy.State(since, since * baseline, since * turn, inliers, 300), LIMITS)) {
                keyframes.add(frame);
                since = 0;
            }
        }
        return keyframes;
    }

    @Test
    void wantsKeyframesWhileTheCameraMovesOrTurns() {
        assertThat(List.of(keyframes(0.03, 0, 0.02), keyframes(0, 0.03, 0.02)))
                .allMatch(keyframes -> keyframes.size() >= 2);
    }

    @Test
    void wantsOneBeforeTrackingRunsOut() {
        assertThat(keyframes(0.005, 0.005, 0.15)).anyMatch(frame -> frame < 15);
    }

    @Test
    void doesNotFillTheMapWhileTheCameraStands() {
        assertThat(keyframes(0, 0, 0)).hasSizeLessThan(FRAMES / 2);
    }

    @Test
    void choosesTheSameKeyframesEachTime() {
        assertThat(keyframes(0.02, 0.01, 0.05)).isEqualTo(keyframes(0.02, 0.01, 0.05));
    }
}
