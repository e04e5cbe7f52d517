package dev.loupe.flow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.MapView;
import dev.loupe.flow.Scene.Shot;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;

class KeyframeInserterTest {
    private static LastFrame insert(Walk walk, LastFrame last, FlowFrame frame) {
        Estimate estimate = walk.flow.fromPrediction(last, frame).estimate();
        return walk.keyframes.insert(last, frame, estimate);
    }

    @Test
    void tracksBecomeTheFirstFeaturesAndGetLandmarks() {
        Walk walk = Walk.underWay();
        LastFrame last = walk.last();
        FlowFrame frame = walk.film(Shot.at(Walk.STEP));
        Estimate estimate = walk.flow.fromPrediction(last, frame).estimate();
        assertThat(estimate.landmarkCount()).isLessThan(estimate.inlierCount());
        LastFrame inserted = walk.keyframes.insert(last, frame, estimate);
        Keypoints keypoints =
                walk.store.keyframe(inserted.reference()).features().keypoints();
        for (int row = 0; row < estimate.inlierCount(); row++) {
            assertThat((double) keypoints.x(row)).isEqualTo(estimate.inliers().x[row]);
            assertThat(inserted.tracks().feature[row]).isEqualTo(row);
            assertThat(walk.store.landmarkAt(inserted.reference(), row))
                    .isNotEqualTo(MapView.NONE)
                    .isEqualTo(walk.store.landmarkAt(last.reference(), estimate.inliers().feature[row]));
        }
    }

    @Test
    void landmarksWhoseTracksWereLostAreFoundAndFollowedAgain() {
        Walk walk = Walk.underWay();
        LastFrame last = walk.last();
        LastFrame halved = last.withTracks(last.tracks().select(row -> row % 2 == 0));
        TrackTable tracks = insert(walk, halved, walk.film(Shot.at(Walk.STEP))).tracks();
        assertThat(tracks.mappedCount()).isGreaterThan(last.tracks().mappedCount() * 9 / 10);
    }

    @Test
    void newTracksKeepToTheirNumberAndTheMask() {
        Walk walk = new Walk(Map.of("tracks", 50));
        int width = Scene.CAMERA.width();
        byte[] lowerHalf = new byte[width * Scene.CAMERA.height()];
        Arrays.fill(lowerHalf, lowerHalf.length / 2, lowerHalf.length, (byte) 255);
        Image mask = Image.of(lowerHalf, width, Scene.CAMERA.height());
        FlowFrame frame = new FlowFrame(walk.film(Shot.at(0)).frame().withMask(mask), walk.context);
        TrackTable tracks = walk.keyframes.startMap(frame).tracks();
        assertThat(tracks.size()).isPositive();
        assertThat(tracks.select(row -> tracks.y[row] < 179).size()).isZero();
        assertThat(walk.keyframes.startMap(walk.film(Shot.at(0))).tracks().size())
                .isEqualTo(50);
    }

    @Test
    void promotingAddsTheLastFrameOnceAndAlwaysSettlesTheMapper() {
        Walk walk = Walk.underWay();
        int keyframes = walk.store.keyframeCount();
        LastFrame last = walk.last();
        LastFrame promoted = walk.keyframes.promote(walk.keyframes.promote(last));
        assertThat(walk.store.keyframeCount()).isEqualTo(keyframes + 1);
        assertThat(walk.settled).isEqualTo(2);
        assertThat(promoted.reference()).isEqualTo(keyframes);
        assertThat(walk.error(promoted.pose())).isLessThan(0.01);
        assertThat(promoted.motion().step()).isEqualTo(last.motion().step());
    }
}
