package dev.loupe.tracking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.feature.Features;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.track.KeyframePolicy;
import dev.loupe.testkit.Samples;
import dev.loupe.toolkit.mapping.EpipolarSegment;
import dev.loupe.toolkit.tracking.KeyframeSchedule;
import dev.loupe.toolkit.tracking.MotionModel;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class StepsTest {
    private static final Pose AHEAD = new Pose(Rotation.exp(new Vec3(0, 0.01, 0)), new Vec3(0, 0, 1));

    @Test
    void theMotionModelFollowsTheClock() {
        FramePose second = new FramePose(1, 0, AHEAD, 50);
        MotionModel model =
                MotionModel.atRest(new FramePose(0, 0, Pose.IDENTITY, 50), 0).advance(AHEAD, second, 0.1);
        assertThat(Samples.gap(model.predict(0.2), AHEAD.times(AHEAD))).isLessThan(1e-9);
        assertThat(model.predict(0.4).translation().z()).isCloseTo(4, within(0.01));
    }

    @Test
    void keyframesComeByMotionOrThinningButNotWhileStanding() {
        KeyframeSchedule policy =
                new KeyframeSchedule(new MotionKeyframePolicy(), new KeyframePolicy.Limits(0.1, 0.1, 0.5, 20));
        assertThat(policy.wants(AHEAD, 200, 20)).isFalse();
        assertThat(policy.wants(Pose.IDENTITY, 5, 20)).isFalse();
        assertThat(policy.wants(AHEAD, 90, 20)).isTrue();
        assertThat(policy.wants(AHEAD, 90, 20)).isFalse();
        assertThat(policy.wants(AHEAD, 90, 9)).isTrue();
        assertThat(policy.wants(new Pose(Rotation.exp(new Vec3(0.2, 0, 0)), Vec3.ZERO), 90, 20))
                .isTrue();
    }

    @Test
    void theEpipolarStretchAdmitsOnlyPlausibleRanges() {
        Samples samples = new Samples(1);
        Vec3 ray = new Vec3(0.4, 0.1, 1).unit();
        Pose secondFromFirst = AHEAD.inverse();
        List<Vec3> points = List.of(
                ray.times(4), ray.times(1e6), ray.times(2), ray.times(10).plus(new Vec3(0, 0.2, 0)));
        Features candidates =
                Samples.features(points.stream().map(secondFromFirst::apply).toList(), samples.descriptors(4));
        Features query = Samples.features(List.of(ray), samples.descriptors(1));
        int[] indices = {0, 1, 2, 3};
        assertThat(Arrays.copyOf(
                        indices,
                        new EpipolarSegment(3, Math.PI, 2)
                                .gate(query, secondFromFirst)
                                .admit(0, candidates, indices, 4)))
                .containsExactly(0, 1);
        assertThat(new EpipolarSegment(3, 0.02, 2).gate(query, secondFromFirst).admit(0, candidates, indices, 2))
                .isOne();
    }
}
