package dev.loupe.flow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Frame;
import dev.loupe.api.math.Pose;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.track.Relocalizer;
import dev.loupe.flow.Scene.Shot;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class TrackingTest {
    private final Walk walk = Walk.underWay();

    @Test
    void steadyMotionTakesOneFlowAFrameAndAKeyframeWhenThePolicyAsks() {
        int flows = walk.scene.flowCalls();
        int keyframes = walk.store.keyframeCount();
        for (int i = 1; i <= 20; i++) {
            assertThat(walk.take(Shot.at(i * Walk.STEP))).singleElement().matches(pose -> walk.error(pose) < 0.01);
        }
        assertThat(walk.scene.flowCalls() - flows).isEqualTo(20);
        assertThat(walk.store.keyframeCount() - keyframes).isOne();
        assertThat(walk.settled).isZero();
    }

    @Test
    void aJoltIsFoundByDescriptorsWithNoKeyframe() {
        int keyframes = walk.store.keyframeCount();
        assertThat(walk.take(Shot.at(Walk.STEP).turned(0.2))).singleElement().matches(pose -> walk.error(pose) < 0.01);
        assertThat(walk.store.keyframeCount()).isEqualTo(keyframes);
    }

    @Test
    void aBlurredJoltMakesKeyframesOfTheLastFrameAndOfItself() {
        int keyframes = walk.store.keyframeCount();
        List<FramePose> poses = walk.take(Shot.at(0.4).turned(0.2).withBlur());
        assertThat(poses).extracting(FramePose::frame).containsExactly(8, 9);
        assertThat(poses).extracting(FramePose::keyframe).containsExactly(keyframes, keyframes + 1);
        assertThat(poses).allMatch(pose -> walk.error(pose) < 0.01);
        assertThat(walk.settled).isOne();
    }

    @Test
    void aLeapAgainstTheMotionIsRefusedButOneAlongItIsNot() {
        assertThat(walk.take(Shot.at(-3))).isEmpty();
        assertThat(walk.state).isInstanceOf(Lost.class);
        assertThat(Walk.underWay().take(Shot.at(3)))
                .extracting(FramePose::frame)
                .contains(9);
    }

    @Test
    void aPoseFromFewLandmarksGivesWayToAnotherPlaceWithMoreButNotToTheSamePlace() {
        for (double turn : new double[] {0.05, 1.2}) {
            Walk other = Walk.underWay();
            FlowFrame frame = other.film(Shot.at(0.4).turned(0.2).withBlur().showing(point -> point % 36 == 0));
            int reference = other.last().reference();
            Pose rival = other.truePose(frame.index(), reference)
                    .times(Shot.at(0).turned(turn).worldFromCamera());
            other.place = Optional.of(new Relocalizer.Location(
                    new FramePose(frame.index(), reference, rival, 200), new int[0], new int[0]));

            assertThat(((Tracking) other.state).locate(frame).isPresent()).isEqualTo(turn < 1);
        }
    }

    @Test
    void aFrozenFrameHoldsThePoseWhileThePredictionRunsOn() {
        LastFrame last = walk.last();
        for (int i = 1; i <= 5; i++) {
            Frame again =
                    walk.film(Shot.at(0)).frame().withImage(last.frame().frame().image());
            assertThat(walk.take(new FlowFrame(again, walk.context)))
                    .containsExactly(last.pose().withFrame(8 + i));
        }
        int flows = walk.scene.flowCalls();
        assertThat(walk.take(Shot.at(6 * Walk.STEP))).singleElement().matches(pose -> walk.error(pose) < 0.01);
        assertThat(walk.scene.flowCalls() - flows).isOne();
    }

    @Test
    void aTrackEndsWhenTheMapperRejectsItsLandmark() {
        LastFrame before = walk.last();
        int feature = before.tracks().sampleMapped(1).feature[0];
        walk.store.removeLandmark(walk.store.landmarkAt(before.reference(), feature));
        TrackTable after = before.updatedFrom(walk.store).tracks();
        assertThat(after.size()).isEqualTo(before.tracks().size() - 1);
        assertThat(after.select(row -> after.feature[row] == feature).size()).isZero();
    }
}
