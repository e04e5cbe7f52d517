package dev.loupe.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.slam.FramePose;
import dev.loupe.api.track.Initializer;
import dev.loupe.flow.Scene.Shot;
import dev.loupe.testkit.Samples;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InitializingTest {
    private final Walk walk = new Walk(Map.of());

    @Test
    void theFirstFrameHasNoPoseUntilASecondIsMeasuredAgainstIt() {
        assertThat(walk.take(Shot.at(0))).isEmpty();
        assertThat(walk.state).isInstanceOf(Initializing.class);
        assertThat(walk.take(Shot.at(0).turned(0.01)))
                .extracting(FramePose::frame)
                .containsExactly(0, 1);
    }

    @Test
    void aTurnOnTheSpotGivesOrientationsAndKeyframesButNoLandmark() {
        walk.take(Shot.at(0));
        for (int i = 1; i <= 16; i++) {
            for (FramePose pose : walk.take(Shot.at(0).turned(0.05 * i))) {
                assertThat(pose.rotationOnly()).isTrue();
                assertThat(Samples.gap(
                                pose.poseIn(walk.store, 0),
                                Shot.at(0).turned(0.05 * pose.frame()).worldFromCamera()))
                        .isLessThan(1e-4);
            }
            assertThat(walk.state).isInstanceOf(Initializing.class);
        }
        assertThat(walk.store.keyframeCount()).isGreaterThan(1);
        assertThat(walk.store.landmarks()).isEmpty();
    }

    @Test
    void parallaxStartsTrackingAndPosesTheFramesThatWaited() {
        List<FramePose> poses = List.of();
        int frames = 0;
        while (!(walk.state instanceof Tracking) && frames < 20) {
            poses = walk.take(Shot.at(0.02 * frames++));
        }
        assertThat(frames).isBetween(4, 12);
        assertThat(poses)
                .extracting(FramePose::frame)
                .containsExactlyInAnyOrderElementsOf(
                        IntStream.range(0, frames).boxed().toList());
        assertThat(poses).noneMatch(FramePose::rotationOnly).allMatch(pose -> walk.error(pose) < 0.01);
        assertThat(walk.store.landmarks()).hasSizeGreaterThan(150);
    }

    /** Two views alone cannot tell a wall's two motions apart. */
    @Test
    void theSecondFrameCanWaitForAThirdUnlessManyTracksAreGone() {
        walk.take(Shot.at(0));
        walk.take(Shot.at(0.01));
        assertThat(walk.offered).map(Initializer.Views::canWait).containsExactly(true);

        Walk hasty = new Walk(Map.of());
        hasty.take(Shot.at(0));
        hasty.take(Shot.at(0.01).showing(point -> point % 3 != 0));
        assertThat(hasty.offered).map(Initializer.Views::canWait).containsExactly(false);
    }

    @Test
    void aTurnBeyondTheFlowIsMatchedFromTheLastFrame() {
        walk.take(Shot.at(0));
        walk.take(Shot.at(0).turned(0.01));
        List<FramePose> poses = walk.take(Shot.at(0).turned(0.4));
        assertThat(poses).extracting(FramePose::frame).containsExactly(1, 2);
        assertThat(poses).extracting(FramePose::keyframe).containsExactly(1, 2);
        assertThat(poses.get(1).poseIn(walk.store, 0).rotation().angle()).isCloseTo(0.4, within(1e-4));
        assertThat(walk.state).isInstanceOf(Initializing.class);
    }

    @Test
    void aMapOfOneFrameIsGivenUpAtOnce() {
        walk.take(Shot.at(0).showing(point -> point % 2 == 0));
        assertThat(walk.take(Shot.at(0).showing(point -> point % 2 == 1))).isEmpty();
        assertThat(walk.state).isInstanceOf(Initializing.class);
        assertThat(walk.store.mapOf(1)).isOne();
        assertThat(walk.state.whyNoMap()).contains("in common");
    }
}
