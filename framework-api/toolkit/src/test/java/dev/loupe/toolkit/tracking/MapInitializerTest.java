package dev.loupe.toolkit.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.slam.FramePose;
import dev.loupe.api.track.Initializer;
import dev.loupe.testkit.Samples;
import dev.loupe.toolkit.FlatStore;
import dev.loupe.toolkit.Wall;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;

class MapInitializerTest {
    private final Wall wall = new Wall();
    private final FlatStore store = new FlatStore();
    private Initializer.Outcome answer = Initializer.Wait.NO_PARALLAX;
    private final MapInitializer initializer = new MapInitializer(
            new MapInitializer.Settings(Wall.MATCHER, 0.1, Wall.SOLVER, 50, 0.02),
            views -> answer,
            new MapPoseEstimator(Wall.MATCHER, Wall.SOLVER, 30, 3, 20),
            store,
            Samples.ALL_ROUND);

    private List<FramePose> offer(int frame, boolean mayStart) {
        return initializer.offer(
                new FrameFeatures(Samples.frame(frame), wall.seenFrom(Wall.pose(0.25 * frame))), mayStart);
    }

    @Test
    void aMapStartsWhenAllowedAndPosesTheViewsThatWaited() {
        assertThat(offer(0, true)).isEmpty();
        assertThat(offer(1, true)).isEmpty();
        assertThat(initializer.whyNoMap()).contains("too little parallax");
        BitSet all = new BitSet();
        all.set(0, Wall.POINTS);
        answer = new Initializer.Start(Wall.pose(0.75).inverse(), all);
        assertThat(offer(2, false)).isEmpty();
        assertThat(store.keyframeCount()).isZero();
        List<FramePose> poses = offer(3, true);
        assertThat(poses)
                .map(FramePose::frame)
                .containsExactlyInAnyOrder(0, 1, 2, 3)
                .endsWith(3);
        assertThat(poses)
                .allMatch(pose -> Samples.gap(pose.worldFromCamera(store), Wall.pose(0.25 * pose.frame())) < 1e-3);
        assertThat(store.landmarks()).hasSize(Wall.POINTS);
        assertThat(store.pointInWorld(store.landmarkAt(1, 7)).distanceTo(wall.point(7)))
                .isLessThan(1e-3);
    }

    @Test
    void theReasonForNoMapNamesWhatWasLacking() {
        initializer.offer(new FrameFeatures(Samples.frame(0), new Samples(2).features(12)), true);
        assertThat(initializer.whyNoMap()).contains("too little texture: 12 features");
        offer(1, true);
        assertThat(initializer.whyNoMap()).contains("no two frames have enough in common");
    }
}
