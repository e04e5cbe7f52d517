package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.input.Image;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.Figure;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LimSimulationIT {
    private static final List<Pose> ROUTE = Route.roundBlock(Route.LAP + 25, 0.8);
    private static final List<Image> PICTURES = Scenes.render(Town.of(2), ROUTE);
    private static final int LAP_FRAMES = (int) Math.round(Route.LAP / 0.8);

    private static List<Image> withBlack(int first, int end, int length) {
        return IntStream.range(0, length)
                .mapToObj(i -> i >= first && i < end ? Scenes.BLACK : PICTURES.get(i))
                .toList();
    }

    @LongTest
    @ParameterizedTest
    @ValueSource(strings = {"mapStore=metric", "loopCloser.fullAdjustment=5"})
    void closesTheLoopWithOtherParts(String choice) {
        assertClosedOnceWithNoDrift(Scenes.run(PICTURES, "lim", choice));
    }

    @LongTest
    @Test
    void closesTheLoopAlikeAtAnyThreadCount() {
        RunResult one = Scenes.outcome(PICTURES, RunSettings.defaults().withThreads(1), "lim")
                .result();
        RunResult four = Scenes.outcome(PICTURES, RunSettings.defaults().withThreads(4), "lim")
                .result();
        assertClosedOnceWithNoDrift(one);
        assertThat(four.frames())
                .map(FrameResult::worldFromCamera)
                .isEqualTo(
                        one.frames().stream().map(FrameResult::worldFromCamera).toList());
    }

    private static void assertClosedOnceWithNoDrift(RunResult result) {
        assertThat(result.loops())
                .singleElement()
                .satisfies(loop -> assertThat(result.map()
                                        .keyframe(loop.keyframe())
                                        .frame()
                                - result.map().keyframe(loop.matchedKeyframe()).frame())
                        .isCloseTo(LAP_FRAMES, within(8)));
        Map<Figure, Double> figures = Scenes.score(result, ROUTE);
        assertThat(figures.get(Figure.COVERAGE)).isOne();
        assertThat(figures.get(Figure.ATE_SIM3)).isLessThan(0.15);
        MapView map = result.map();
        assertThat(Arrays.stream(map.landmarks())
                        .filter(id -> map.observer(id, map.observationCount(id) - 1) - map.observer(id, 0)
                                > map.keyframeCount() / 2))
                .as("landmarks seen on both laps")
                .hasSizeGreaterThan(300);
    }

    @Test
    void aShortBlackoutIsBridgedInTheSameMap() {
        RunResult result = Scenes.run(withBlack(20, 24, 50), "lim");
        assertThat(result.frames())
                .filteredOn(frame -> frame.status() == FrameStatus.LOST)
                .map(FrameResult::index)
                .containsExactly(20, 21, 22, 23);
        assertThat(result.maps()).hasSize(1);
        assertThat(Scenes.score(result, ROUTE.subList(0, 50)).get(Figure.ATE_SIM3))
                .isLessThan(0.1);
    }

    @LongTest
    @Test
    void aLongBlackoutStartsANewMapThatALoopJoinsToTheOld() {
        List<Image> pictures = withBlack(30, 100, PICTURES.size());
        assertThat(Scenes.run(pictures.subList(0, 140), "lim").maps()).hasSize(2);
        RunResult result = Scenes.run(pictures, "lim");
        assertThat(result.maps()).hasSize(1);
        assertThat(result.trackedCount()).isEqualTo(pictures.size() - 70);
        Scenes.assertNoFalseLoop(result, ROUTE);
        assertThat(Scenes.score(result, ROUTE).get(Figure.ATE_SIM3)).isLessThan(0.4);
    }

    @LongTest
    @Test
    void framesBeforeTheCameraMovesArePosedAfterwards() {
        List<Pose> route = Stream.concat(
                        Collections.nCopies(15, ROUTE.get(0)).stream(),
                        ROUTE.stream().limit(20))
                .toList();
        RunResult result = Scenes.run(Scenes.render(Town.of(2), route), "lim");
        assertThat(result.frames().get(8).onlineWorldFromCamera()).isEmpty();
        assertThat(result.trackedCount()).isEqualTo(35);
        assertThat(Scenes.score(result, route).get(Figure.ATE_SIM3)).isLessThan(0.05);
    }

    @LongTest
    @Test
    void turningOnTheSpotGivesNoMapAndSaysWhy() {
        List<Pose> route = IntStream.range(0, 25)
                .mapToObj(i -> ROUTE.get(5).times(new Pose(Rotation.exp(new Vec3(0, 0.02 * i, 0)), Vec3.ZERO)))
                .toList();
        assertThat(Scenes.outcome(Scenes.render(Town.of(2), route), RunSettings.defaults(), "lim")
                        .whyNoTrajectory()
                        .orElseThrow())
                .contains("parallax");
    }

    @LongTest
    @ParameterizedTest
    @ValueSource(doubles = {0, -0.02})
    void findsTheDistortionThatTheCalibrationLeavesOut(double k1) {
        RunResult result = Scenes.run(Scenes.renderDistorted(Town.of(2), ROUTE.subList(0, 110), k1), "lim");
        assertThat(result.map().lensBend().coefficient()).isCloseTo(k1, within(0.006));
    }
}
