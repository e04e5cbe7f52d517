package dev.loupe.flow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.flow.Scene.Shot;
import java.util.Map;
import org.junit.jupiter.api.Test;

class KeyframeReuseTest {
    /** Sweeps to and fro over the same ground, and returns the number of keyframes after each round. */
    private static int[] sweep(int reuseAfter, int rounds) {
        Walk walk = Walk.underWay(Map.of("reuseAfter", reuseAfter, "localKeyframes", 2, "keyframeBaseline", 0.06));
        int[] keyframes = new int[rounds];
        for (int round = 0; round < rounds; round++) {
            for (int i = 1; i <= 20; i++) {
                assertThat(walk.take(Shot.at(1 - Math.cos(Math.PI * i / 10))))
                        .singleElement()
                        .matches(pose -> walk.error(pose) < 0.05);
            }
            keyframes[round] = walk.store.keyframeCount();
        }
        return keyframes;
    }

    @Test
    void theMapStopsGrowingOverKnownGround() {
        int[] keyframes = sweep(2, 3);
        assertThat(keyframes[2]).isEqualTo(keyframes[1]);
    }

    @Test
    void aShortRevisitIsMappedAsIfReuseWereOff() {
        int[] off = sweep(0, 2);
        assertThat(off[1]).isGreaterThan(off[0]);
        assertThat(sweep(20, 2)).isEqualTo(off);
    }
}
