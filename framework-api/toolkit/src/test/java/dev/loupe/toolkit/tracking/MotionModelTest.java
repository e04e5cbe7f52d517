package dev.loupe.toolkit.tracking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.FramePose;
import org.junit.jupiter.api.Test;

class MotionModelTest {
    private static final Pose AHEAD = new Pose(Rotation.exp(new Vec3(0, 0.01, 0)), new Vec3(0, 0, 1));

    private final MotionModel model = MotionModel.atRest(new FramePose(0, 0, Pose.IDENTITY, 50), 0)
            .advance(AHEAD, new FramePose(1, 0, AHEAD, 50), 0.1);

    private static void assertSamePose(Pose actual, Pose expected) {
        Pose error = actual.inverse().times(expected);
        assertThat(error.rotation().angle() + error.translation().norm()).isLessThan(1e-9);
    }

    @Test
    void itFollowsTheClockUpToTwelveSteps() {
        assertSamePose(model.predict(0.2), AHEAD.times(AHEAD));
        assertThat(model.predict(0.4).translation().z()).isCloseTo(4, within(0.01));
        assertThat(model.predict(100).translation().z()).isCloseTo(13, within(0.01));
    }

    @Test
    void aClockThatStandsOrRunsBackwardsGivesOneStep() {
        assertSamePose(model.predict(0.1), AHEAD.times(AHEAD));
        assertSamePose(model.predict(0), AHEAD.times(AHEAD));
    }

    @Test
    void onAnotherKeyframeTheStepTakesItsUnit() {
        assertSamePose(model.rebased(new FramePose(1, 7, Pose.IDENTITY, 50), 3).predict(0.2), AHEAD.scaled(3));
    }
}
