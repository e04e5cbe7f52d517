package dev.loupe.flow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.math.Pose;
import dev.loupe.flow.Scene.Shot;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SearchesTest {
    private final Walk walk = Walk.underWay();
    private final FlowSearch flow = walk.flow;
    private final WideBaselineSearch wide = walk.wide;

    @Test
    void theFlowPosesAFrameNearItsPrediction() {
        LastFrame last = walk.last();
        FlowFrame frame = walk.film(Shot.at(Walk.STEP).turned(0.02));
        FlowSearch.Result result = flow.fromPrediction(last, frame);
        assertThat(result.isReliable()).isTrue();
        assertThat(walk.error(result.estimate(), last, frame)).isLessThan(0.01);
    }

    @Test
    void theFlowWidensItsWindowWhenThePredictionIsOff() {
        LastFrame last = walk.last();
        FlowFrame frame = walk.film(Shot.at(0).turned(0.07));
        int flows = walk.scene.flowCalls();
        FlowSearch.Result result = flow.fromPrediction(last, frame);
        assertThat(walk.scene.flowCalls() - flows).isEqualTo(2);
        assertThat(result.isReliable()).isTrue();
        assertThat(walk.error(result.estimate(), last, frame)).isLessThan(0.01);
    }

    @Test
    void theFlowIsWeakWithAQuarterOfItsTracksAndChanceWithATenth() {
        FlowSearch.Result quarter =
                flow.fromPrediction(walk.last(), walk.film(Shot.at(0).showing(i -> i % 4 == 0)));
        assertThat(quarter.isReliable()).isFalse();
        assertThat(quarter.isBeyondChance()).isTrue();
        assertThat(flow.fromPrediction(walk.last(), walk.film(Shot.at(0).showing(i -> i % 10 == 0)))
                        .isBeyondChance())
                .isFalse();
    }

    @Test
    void descriptorsFindAJoltAndGuideTheFlowToIt() {
        LastFrame last = walk.last();
        FlowFrame frame = walk.film(Shot.at(0.3).turned(0.25));
        assertThat(flow.fromPrediction(last, frame).isBeyondChance()).isFalse();
        Estimate matched =
                new DescriptorSearch(walk.context).locate(last, frame).orElseThrow();
        assertThat(matched.inliers().trackCount()).isZero();
        assertThat(walk.error(matched, last, frame)).isLessThan(0.01);
        assertThat(flow.guidedBy(matched, last, frame).isReliable()).isTrue();
        assertThat(new DescriptorSearch(walk.context)
                        .locate(last, walk.film(Shot.at(0).withBlur())))
                .isEmpty();
    }

    @Test
    void manyLandmarksDecideAWideBaselineAlone() {
        LastFrame last = walk.keyframes.promote(walk.last());
        FlowFrame frame = walk.film(Shot.at(1.5).turned(-0.3));
        List<Estimate> hypotheses = wide.hypotheses(wide.match(last, frame), last, frame);
        assertThat(hypotheses).singleElement().matches(found -> walk.error(found, last, frame) < 0.01);
    }

    @Test
    void fewLandmarksLeaveRivals() {
        LastFrame last = walk.keyframes.promote(walk.last());
        FlowFrame frame = walk.film(Shot.at(1.5).turned(-0.3));
        TrackTable matches = wide.match(last, frame).copy();
        for (int landmark : walk.store.landmarks()) {
            walk.store.removeLandmark(landmark);
        }
        for (int row = 10; row < matches.size(); row++) {
            matches.mapped[row] = false;
        }
        List<Estimate> hypotheses = wide.hypotheses(matches, last, frame);
        assertThat(hypotheses).hasSizeGreaterThan(2);
        assertThat(walk.error(hypotheses.get(0), last, frame)).isLessThan(0.01);
    }

    @Test
    void theFlowPrefersTheRivalOfTheRightLengthAndRunsOnceForEach() {
        LastFrame last = walk.keyframes.promote(walk.last());
        FlowFrame frame = walk.film(Shot.at(1.5));
        Pose right = walk.truePose(frame.index(), last.reference()).inverse();
        List<Estimate> hypotheses =
                List.of(new Estimate(right.scaled(0.2), new TrackTable(0)), new Estimate(right, new TrackTable(0)));
        int flows = walk.scene.flowCalls();
        Estimate chosen = wide.verifyByFlow(hypotheses, last, frame).orElseThrow();
        assertThat(walk.scene.flowCalls() - flows).isEqualTo(2);
        assertThat(chosen.wideBaseline()).isTrue();
        assertThat(walk.error(chosen, last, frame)).isLessThan(0.01);
    }

    @Test
    void noSearchChangesTheTracksOrTheMap() {
        LastFrame last = walk.keyframes.promote(walk.last());
        List<Object> before = snapshot(last);
        FlowFrame frame = walk.film(Shot.at(0.3).turned(0.25));
        flow.fromPrediction(last, frame);
        flow.rotation(last, frame);
        flow.guidedBy(new DescriptorSearch(walk.context).locate(last, frame).orElseThrow(), last, frame);
        assertThat(wide.rotation(last, frame)).isPresent();
        assertThat(wide.verifyByFlow(wide.hypotheses(wide.match(last, frame), last, frame), last, frame))
                .isPresent();
        assertThat(snapshot(last)).isEqualTo(before);
    }

    private List<Object> snapshot(LastFrame last) {
        List<Object> all = new ArrayList<>(List.of(walk.settled));
        TrackTable tracks = last.tracks();
        for (int row = 0; row < tracks.size(); row++) {
            all.add(List.of(
                    tracks.feature[row],
                    tracks.bearing(row),
                    tracks.inverseRange[row],
                    tracks.filteredInverseRange[row]));
        }
        for (int keyframe = 0; keyframe < walk.store.keyframeCount(); keyframe++) {
            all.add(walk.store.keyframe(keyframe).features().size());
        }
        for (int landmark : walk.store.landmarks()) {
            all.add(List.of(landmark, walk.store.pointInWorld(landmark), walk.store.observationCount(landmark)));
        }
        return all;
    }
}
