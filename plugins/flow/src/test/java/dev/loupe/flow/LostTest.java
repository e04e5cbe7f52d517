package dev.loupe.flow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.math.Pose;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.track.Relocalizer;
import dev.loupe.flow.Scene.Shot;
import dev.loupe.toolkit.tracking.LocalMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class LostTest {
    @Test
    void framesWithNoTextureStartNoMap() {
        Walk walk = new Walk(Map.of());
        assertThat(walk.take(Shot.at(0).blank())).isEmpty();
        assertThat(walk.state).isInstanceOf(Lost.class);
        assertThat(walk.store.keyframeCount()).isZero();
        assertThat(walk.state.whyNoMap()).contains("too little texture: 0 corners");
    }

    @Test
    void trackingResumesInTheSameMapAfterBlankFrames() {
        Walk walk = Walk.underWay();
        assertThat(walk.take(Shot.at(Walk.STEP).blank()))
                .extracting(FramePose::frame)
                .containsExactly(8);
        assertThat(walk.take(Shot.at(2 * Walk.STEP).blank())).isEmpty();
        assertThat(walk.state).isInstanceOf(Lost.class);
        assertThat(walk.take(Shot.at(3 * Walk.STEP))).singleElement().matches(pose -> walk.error(pose) < 0.01);
        assertThat(walk.state).isInstanceOf(Tracking.class);
    }

    @Test
    void aPlaceThatTheRelocaliserFindsBecomesAKeyframeToTrackFrom() {
        Walk walk = Walk.underWay();
        FlowFrame leap = walk.film(Shot.at(-3));
        LastFrame last = walk.last();
        Pose keyframeFromCamera = walk.truePose(leap.index(), last.reference());
        LocalMap map = new LocalMap(walk.store, walk.store.window(last.reference(), 1, 0), Scene.CAMERA);
        LocalMap.Localization found = new LocalMap.Localization(
                keyframeFromCamera.inverse(), map.searchEverywhere(leap.cornerFeatures(), walk.context.matcher()));
        FramePose pose = new FramePose(
                leap.index(),
                last.reference(),
                keyframeFromCamera,
                found.inliers().size());
        walk.place = Optional.of(new Relocalizer.Location(pose, map.landmarksOf(found), found.features()));

        assertThat(walk.take(leap))
                .singleElement()
                .extracting(FramePose::keyframe)
                .isEqualTo(walk.store.keyframeCount() - 1);
        assertThat(walk.state).isInstanceOf(Tracking.class);
        walk.place = Optional.empty();
        assertThat(walk.take(Shot.at(-3 + Walk.STEP))).singleElement().matches(next -> walk.error(next) < 0.01);
    }

    @Test
    void whenPatienceEndsANewMapStartsWithTheLostFrames() {
        Walk walk = new Walk(Map.of("patience", 3));
        for (int i = 0; i < 9; i++) {
            walk.take(Shot.at(i * Walk.STEP).showing(point -> point % 2 == 0));
        }
        List<FramePose> poses = List.of();
        for (int i = 0; i <= 3; i++) {
            assertThat(poses).allMatch(pose -> pose.frame() < 9);
            poses = walk.take(Shot.at(i * Walk.STEP).showing(point -> point % 2 == 1));
        }
        assertThat(poses).extracting(FramePose::frame).containsOnly(9, 10, 11, 12);
        assertThat(poses)
                .allMatch(pose ->
                        walk.store.keyframe(walk.store.mapOf(pose.keyframe())).frame() == 9);
    }
}
