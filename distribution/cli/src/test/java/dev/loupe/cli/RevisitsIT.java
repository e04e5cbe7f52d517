package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.Figure;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A camera that goes over the same ground again and again. */
@LongTest
class RevisitsIT {
    private static final List<Pose> ONCE = Route.roundBlock(40, 0.4);
    private static final List<Image> PICTURES = Scenes.render(Town.of(3), ONCE);

    private static <T> List<T> sweeps(List<T> once, int count) {
        return IntStream.range(0, count)
                .mapToObj(n -> n % 2 == 0 ? once : Lists.reverse(once))
                .flatMap(List::stream)
                .toList();
    }

    @Test
    void theMapStopsGrowingAndEveryFrameIsStillPosedAtAnyThreadCount() {
        int once = Scenes.run(PICTURES, "general").map().keyframeCount();
        List<RunResult> runs = Stream.of(1, 3)
                .map(threads -> Scenes.outcome(
                                sweeps(PICTURES, 6), RunSettings.defaults().withThreads(threads), "general")
                        .result())
                .toList();

        RunResult result = runs.get(0);
        Map<Figure, Double> score = Scenes.score(result, sweeps(ONCE, 6));
        assertThat(result.map().keyframeCount()).isLessThanOrEqualTo(2 * once);
        assertThat(score.get(Figure.COVERAGE)).isEqualTo(1);
        assertThat(score.get(Figure.ATE_SIM3)).isLessThan(0.1);
        Scenes.assertNoFalseLoop(result, sweeps(ONCE, 6));
        assertThat(Lists.transform(result.frames(), FrameResult::worldFromCamera))
                .isEqualTo(Lists.transform(runs.get(1).frames(), FrameResult::worldFromCamera));
    }

    @Test
    void newGroundAfterALongRevisitIsMappedOn() {
        List<Image> pictures = Stream.concat(sweeps(PICTURES.subList(0, 50), 6).stream(), PICTURES.stream())
                .toList();
        List<Pose> route = Stream.concat(sweeps(ONCE.subList(0, 50), 6).stream(), ONCE.stream())
                .toList();

        RunResult result = Scenes.runInMetres(pictures, "drive");

        Map<Figure, Double> score = Scenes.score(result, route);
        assertThat(result.frames().subList(200, 340))
                .filteredOn(FrameResult::isKeyframe)
                .hasSizeLessThan(5);
        assertThat(score.get(Figure.COVERAGE)).isEqualTo(1);
        assertThat(score.get(Figure.ATE_SE3)).isLessThan(0.3);
        Scenes.assertNoFalseLoop(result, route);
    }

    @Test
    void reuseCanBeTurnedOff() {
        RunResult result = Scenes.run(sweeps(PICTURES.subList(0, 50), 6), "general", "tracker.reuseAfter=0");

        assertThat(result.frames().subList(200, 300))
                .filteredOn(FrameResult::isKeyframe)
                .hasSizeGreaterThan(10);
    }
}
