package dev.loupe.toolkit.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.track.KeyframePolicy;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class KeyframeScheduleTest {
    @Test
    void thePolicySeesTheStateSinceTheLastKeyframe() {
        List<KeyframePolicy.State> states = new ArrayList<>();
        KeyframeSchedule schedule = new KeyframeSchedule(
                (state, limits) -> states.add(state) && state.frames() == 2, new KeyframePolicy.Limits(1, 1, 1, 1));
        Pose step = new Pose(Rotation.IDENTITY, new Vec3(0, 0, 2));
        assertThat(schedule.wants(step, 90, 8)).isFalse();
        assertThat(schedule.wants(step, 60, 8)).isTrue();
        schedule.wants(step, 50, 4);
        schedule.restart();
        schedule.wants(step, 40, 4);
        assertThat(states)
                .containsExactly(
                        new KeyframePolicy.State(1, 0.25, 0, 90, 90),
                        new KeyframePolicy.State(2, 0.25, 0, 60, 90),
                        new KeyframePolicy.State(1, 0.5, 0, 50, 50),
                        new KeyframePolicy.State(1, 0.5, 0, 40, 40));
    }
}
