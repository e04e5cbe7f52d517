package dev.loupe.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.FramePose;
import dev.loupe.flow.Scene.Shot;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ZoomTest {
    /** Walks on through frames with these focal lengths, and returns those that were measured. */
    private static double[] follow(Walk walk, double... factors) {
        double[] measured = new double[factors.length];
        for (int i = 0; i < factors.length; i++) {
            FlowFrame frame = walk.film(Shot.at((i + 1) * Walk.STEP).zoomed(factors[i]));
            assertThat(walk.take(frame)).extracting(FramePose::frame).contains(frame.index());
            measured[i] = walk.context.cameras().zoomAt(frame.index());
        }
        return measured;
    }

    @Test
    void aFixedLensKeepsItsFocalLength() {
        assertThat(follow(Walk.underWay(), 1, 1, 1, 1)).containsOnly(1);
    }

    @Test
    void aZoomIsFollowedInAndOut() {
        for (double[] factors : new double[][] {{1.03, 1.06, 1.09, 1.095, 1.095}, {0.97, 0.94, 0.91, 0.905, 0.905}}) {
            assertThat(follow(Walk.underWay(), factors)).containsExactly(factors, within(0.002));
        }
    }

    @Test
    void noZoomIsFollowedBeyondTwelveTimes() {
        double[] factors = new double[27];
        Arrays.setAll(factors, i -> Math.pow(0.91, i + 1));
        double[] measured = follow(Walk.underWay(), factors);
        assertThat(measured[25]).isCloseTo(factors[25], within(0.002));
        assertThat(factors[26]).isLessThan(1.0 / 12);
        assertThat(measured[26]).isEqualTo(measured[25]);
    }

    @Test
    void aTinyChangeStartsNoZoom() {
        assertThat(follow(Walk.underWay(), 1.006, 1.006)).containsOnly(1);
    }

    @Test
    void aSmallZoomIsUndoneAfterItsPauseAndALargerOneIsKept() {
        double[] small = follow(Walk.underWay(), 1.03, 1.005, 1.005, 1.005, 1.005, 1.005, 1.005, 1.005);
        assertThat(small[0]).isCloseTo(1.03, within(0.002));
        assertThat(small[6]).isCloseTo(1.005, within(0.002));
        assertThat(small[7]).isOne();
        double[] larger = follow(Walk.underWay(), 1.03, 1.06, 1.06, 1.06, 1.06, 1.06, 1.06, 1.06, 1.06);
        assertThat(larger[8]).isCloseTo(1.06, within(0.002));
    }

    @Test
    void aSwitchOfLensIsFoundFromWideBaselineMatches() {
        Walk walk = Walk.underWay();
        LastFrame last = walk.keyframes.promote(walk.last());
        FlowFrame frame = walk.film(Shot.at(Walk.STEP).zoomed(2));
        TrackTable matches = walk.wide.match(last, frame);
        FrameCameras zoom = walk.context.cameras();
        Pose lunge = new Pose(Rotation.IDENTITY, new Vec3(0, 0, -0.5 / last.sceneInverseRange()));
        assertThat(zoom.followSwitch(matches.sampleMapped(29), lunge, last, frame))
                .as("with too few landmarks")
                .isFalse();
        assertThat(zoom.followSwitch(matches, lunge, last, frame)).isTrue();
        assertThat(zoom.zoomAt(frame.index())).isCloseTo(2, within(0.01));
        assertThat(zoom.zoomAt(frame.index() - 1)).isOne();
    }

    @Test
    void evidenceAddsUpOnlyOneWayAndFromFrameToFrame() {
        Zoom zoom = new Zoom();
        assertThat(zoom.weigh(1, 0.01, 0.55)).isFalse();
        assertThat(zoom.weigh(2, -0.01, 0.55)).isFalse();
        assertThat(zoom.weigh(4, -0.01, 0.55)).isFalse();
        assertThat(zoom.weigh(5, -0.01, 0.55)).isTrue();
        assertThat(zoom.factorAt(5)).isEqualTo(Math.exp(-0.01));
    }

    @Test
    void aZoomAtAFrameThatIsLostIsTakenBack() {
        Zoom zoom = new Zoom();
        assertThat(zoom.weigh(3, 0.3, 5)).isTrue();
        zoom.retract(3);
        assertThat(zoom.factorAt(4)).isOne();
        assertThat(zoom.isUnderWay()).isFalse();
    }

    @Test
    void whatAnyFrameShowsByChanceNeverAddsUp() {
        Zoom zoom = new Zoom();
        assertThat(IntStream.range(0, 100)).noneMatch(frame -> zoom.weigh(frame, 0.01, 0.19));
    }

    @Test
    void itCanBeTurnedOff() {
        assertThat(follow(Walk.underWay(Map.of("followZoom", false)), 1.03)).containsOnly(1);
    }
}
