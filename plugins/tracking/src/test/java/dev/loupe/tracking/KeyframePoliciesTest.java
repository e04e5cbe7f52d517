package dev.loupe.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.track.KeyframePolicy;
import dev.loupe.toolkit.tracking.KeyframeSchedule;
import org.junit.jupiter.api.Test;

class KeyframePoliciesTest {
    private static final Pose AHEAD = new Pose(Rotation.exp(new Vec3(0, 0.01, 0)), new Vec3(0, 0, 1));
    private static final KeyframePolicy.Limits LIMITS = new KeyframePolicy.Limits(0.1, 0.1, 0.5, 20);

    @Test
    void keyframesComeByMotionOrThinningButNotWhileStanding() {
        KeyframeSchedule policy = new KeyframeSchedule(new MotionKeyframePolicy(), LIMITS);
        assertThat(policy.wants(AHEAD, 200, 20)).isFalse();
        assertThat(policy.wants(Pose.IDENTITY, 5, 20)).isFalse();
        assertThat(policy.wants(AHEAD, 90, 20)).isTrue();
        assertThat(policy.wants(AHEAD, 90, 20)).isFalse();
        assertThat(policy.wants(AHEAD, 90, 9)).isTrue();
        assertThat(policy.wants(new Pose(Rotation.exp(new Vec3(0.2, 0, 0)), Vec3.ZERO), 90, 20))
                .isTrue();
    }

    @Test
    void anIntervalMakesKeyframesWhileStandingAndMotionMakesThemSooner() {
        KeyframeSchedule policy =
                new KeyframeSchedule(new IntervalKeyframePolicy(new IntervalKeyframePolicy.Options(2)), LIMITS);
        assertThat(policy.wants(Pose.IDENTITY, 90, 20)).isFalse();
        assertThat(policy.wants(Pose.IDENTITY, 90, 20)).isTrue();
        assertThat(policy.wants(AHEAD, 90, 9)).isTrue();
    }
}
