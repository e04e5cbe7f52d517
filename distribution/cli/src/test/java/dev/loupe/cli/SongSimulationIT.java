package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.loupe.api.input.Image;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.Figure;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SongSimulationIT {
    private static final List<Pose> ROUTE = Route.roundBlock(60, 0.7);
    private static final List<Image> PICTURES = Scenes.render(Town.of(5), ROUTE);

    private static double distance(RunResult result, int first, int last) {
        return result.frames()
                .get(first)
                .worldFromCamera()
                .orElseThrow()
                .translation()
                .distanceTo(result.frames()
                        .get(last)
                        .worldFromCamera()
                        .orElseThrow()
                        .translation());
    }

    private static <T> List<T> pick(List<T> all, IntStream indices) {
        return indices.mapToObj(all::get).toList();
    }

    @LongTest
    @Test
    void drivesRoundACornerInMetresAtAnyThreadCount() {
        RunResult result = Scenes.runInMetres(PICTURES, "song");
        assertThat(result.isMetric()).isTrue();
        Map<Figure, Double> figures = Scenes.score(result, ROUTE);
        assertThat(figures.get(Figure.COVERAGE)).isOne();
        assertThat(figures.get(Figure.LENGTH_ERR)).isLessThan(2);
        assertThat(figures.get(Figure.ATE_SE3)).isLessThan(0.3);
        RunResult alone = Scenes.outcome(
                        PICTURES, RunSettings.defaults().withThreads(1).withCameraHeight(Route.CAMERA_HEIGHT), "song")
                .result();
        assertThat(alone.frames())
                .map(FrameResult::worldFromCamera)
                .isEqualTo(result.frames().stream()
                        .map(FrameResult::worldFromCamera)
                        .toList());
    }

    @Test
    void withoutAHeightItGoesOnInArbitraryUnitsAndSaysSo() {
        RunResult result = Scenes.run(PICTURES.subList(0, 30), "song");
        assertThat(result.isMetric()).isFalse();
        assertThat(result.trackedCount()).isEqualTo(30);
        assertThat(result.warnings()).singleElement().asString().contains("--camera-height", "arbitrary units");
    }

    @LongTest
    @Test
    void keyframesAreAtLeastATracksLengthApart() {
        MapView map = Scenes.run(PICTURES.subList(0, 50), "song", "tracker.keyframeBaseline=0", "tracker.trackLength=4")
                .map();
        assertThat(IntStream.range(2, map.keyframeCount())
                        .map(id ->
                                map.keyframe(id).frame() - map.keyframe(id - 1).frame()))
                .hasSizeGreaterThan(8)
                .containsOnly(4);
    }

    /** The frames vanish with no gap in time, and no road is measured, so only the tracker can carry the scale. */
    @LongTest
    @ParameterizedTest
    @CsvSource({"20, 5, false", "46, 6, false", "38, 4, true", "42, 3, true", "50, 3, true"})
    void recoveryAfterDroppedFramesKeepsTheScale(int first, int dropped, boolean byFivePoint) {
        int[] kept = IntStream.range(0, first + dropped + 16)
                .filter(i -> i < first || i >= first + dropped)
                .toArray();
        RunResult result = Scenes.run(pick(PICTURES, Arrays.stream(kept)), "song", "scaleCorrector=none");
        assertThat(result.maps()).hasSize(1);
        assertThat(result.trackedCount()).isEqualTo(kept.length);
        // The five-point recovery makes both its frames keyframes; the other gaps are bridged by the stable points.
        assertThat(result.frames().subList(first - 1, first + 1).stream().allMatch(FrameResult::isKeyframe))
                .isEqualTo(byFivePoint);
        BiFunction<Integer, Integer, Double> scale = (a, b) -> distance(result, a, b)
                / ROUTE.get(kept[a]).translation().distanceTo(ROUTE.get(kept[b]).translation());
        assertThat(scale.apply(first + 1, first + 15))
                .isCloseTo(scale.apply(first - 15, first - 1), withinPercentage(10));
        assertThat(scale.apply(first - 1, first)).isCloseTo(scale.apply(first - 15, first - 1), withinPercentage(10));
    }

    @LongTest
    @Test
    void aStopAddsNoMotionAndNoKeyframe() {
        List<Pose> route = pick(ROUTE, IntStream.range(0, 80).map(i -> i < 20 ? i : Math.max(20, i - 40)));
        RunResult result = Scenes.runInMetres(Scenes.render(Town.of(5), route), "song");
        assertThat(result.trackedCount()).isEqualTo(80);
        IntStream.rangeClosed(21, 60)
                .forEach(frame -> assertThat(distance(result, 20, frame)).isLessThan(0.02));
        assertThat(result.frames().subList(24, 61)).noneMatch(FrameResult::isKeyframe);
        assertThat(Scenes.score(result, route).get(Figure.ATE_SE3)).isLessThan(0.2);
    }

    @LongTest
    @Test
    void aSceneWithNoRoadGetsNoCorrection() {
        List<Image> pictures = Scenes.render(Town.withoutRoad(5), ROUTE);
        RunResult result = Scenes.runInMetres(pictures, "song");
        assertThat(result.isMetric()).isFalse();
        assertThat(result.trackedCount()).isEqualTo(pictures.size());
        assertThat(result.warnings()).singleElement().asString().contains("arbitrary");
        assertThat(result.frames())
                .map(FrameResult::worldFromCamera)
                .isEqualTo(Scenes.run(pictures, "song").frames().stream()
                        .map(FrameResult::worldFromCamera)
                        .toList());
    }
}
