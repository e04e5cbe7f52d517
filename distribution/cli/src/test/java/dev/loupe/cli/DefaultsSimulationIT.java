package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Image;
import dev.loupe.api.map.Link;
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
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DefaultsSimulationIT {
    private static final List<Pose> ROUTE = Route.roundBlock(Route.LAP + 25, 0.8);
    private static final List<Image> PICTURES = Scenes.render(Town.of(2), ROUTE);

    private static RunResult driveWithBlack(int first, int end, int length) {
        return Scenes.runInMetres(
                IntStream.range(0, length)
                        .mapToObj(i -> i >= first && i < end ? Scenes.BLACK : PICTURES.get(i))
                        .toList(),
                "drive");
    }

    @LongTest
    @Test
    void driveClosesTheLoopInMetresWithNoStepAtAnyThreadCount() {
        List<RunResult> runs = Stream.of(1, 4)
                .map(threads -> Scenes.outcome(
                                PICTURES,
                                RunSettings.defaults().withThreads(threads).withCameraHeight(Route.CAMERA_HEIGHT),
                                "drive")
                        .result())
                .toList();
        RunResult result = runs.get(0);
        assertThat(result.frames().stream().map(FrameResult::worldFromCamera).toList())
                .allMatch(Optional::isPresent)
                .isEqualTo(runs.get(1).frames().stream()
                        .map(FrameResult::worldFromCamera)
                        .toList());
        assertThat(result.isMetric()).isTrue();
        assertThat(result.loops()).hasSize(1);
        Scenes.assertNoFalseLoop(result, ROUTE);
        assertThat(Scenes.score(result, ROUTE).get(Figure.ATE_SE3)).isLessThan(0.4);
        assertThat(IntStream.range(0, result.map().keyframeCount())
                        .boxed()
                        .flatMap(id -> result.map().links(id).stream()))
                .noneMatch(link -> link.kind() == Link.Kind.FIREWALL);
    }

    @Test
    void fiveBlackFramesAreBridgedInTheSameMapAndScale() {
        RunResult result = driveWithBlack(18, 23, 45);
        assertThat(result.frames())
                .filteredOn(frame -> frame.map() != 1)
                .map(FrameResult::index)
                .containsExactly(18, 19, 20, 21, 22);
        assertThat(Scenes.score(result, ROUTE.subList(0, 45)).get(Figure.ATE_SE3))
                .isLessThan(0.3);
    }

    @LongTest
    @Test
    void aLongBlackoutStartsANewMapThatALoopJoinsToTheOld() {
        RunResult result = driveWithBlack(30, 100, PICTURES.size());
        assertThat(result.maps()).hasSize(1);
        assertThat(result.trackedCount()).isEqualTo(PICTURES.size() - 70);
        Scenes.assertNoFalseLoop(result, ROUTE);
        assertThat(Scenes.score(result, ROUTE).get(Figure.ATE_SE3)).isLessThan(0.6);
    }

    @LongTest
    @Test
    void turningOnTheSpotGivesOrientationsAndSaysThatThereWasNoParallax() {
        List<Pose> route = IntStream.range(0, 60)
                .mapToObj(i -> ROUTE.get(0).times(new Pose(Rotation.exp(new Vec3(0, 0.03 * i, 0)), Vec3.ZERO)))
                .toList();
        RunResult result = Scenes.run(Scenes.render(Town.of(2), route), "general");
        assertThat(result.frames()).allMatch(frame -> frame.status() == FrameStatus.ROTATION);
        assertThat(Scenes.score(result, route).get(Figure.ROT_RMSE)).isLessThan(0.3);
        assertThat(result.warnings()).singleElement().asString().contains("parallax");
    }

    @Test
    void framesBeforeTheFirstParallaxGetTheirPositionsAfterwards() {
        List<Pose> fine = Route.straight(20, 0.05);
        List<Pose> route = IntStream.range(0, 30)
                .mapToObj(i -> fine.get(i < 5 ? 0 : (i - 5) * (i - 5) / 2))
                .toList();
        RunResult result = Scenes.run(Scenes.render(Town.of(2), route), "general");
        assertThat(result.frames()).allMatch(frame -> frame.status() == FrameStatus.TRACKED);
        assertThat(Scenes.score(result, route).get(Figure.ATE_SIM3)).isLessThan(0.03);
    }

    @LongTest
    @Test
    void aFlickeringExposureChangesLittle() {
        List<Image> pictures = IntStream.range(0, 50)
                .mapToObj(i -> {
                    byte[] grey = new byte[Scenes.WIDTH * Scenes.HEIGHT];
                    for (int n = 0; n < grey.length; n++) {
                        int value = PICTURES.get(i).at(n % Scenes.WIDTH, n / Scenes.WIDTH);
                        grey[n] = (byte) (i / 3 % 2 == 0 ? value : 0.7 * value + 10);
                    }
                    return Image.of(grey, Scenes.WIDTH, Scenes.HEIGHT);
                })
                .toList();
        Map<Figure, Double> figures = Scenes.score(Scenes.run(pictures, "general"), ROUTE.subList(0, 50));
        assertThat(figures.get(Figure.COVERAGE)).isOne();
        assertThat(figures.get(Figure.ATE_SIM3)).isLessThan(0.1);
    }

    @LongTest
    @ParameterizedTest
    @ValueSource(strings = {"general", "drive", "lim"})
    void aStreetOfRepeatingFacadesClosesNoLoop(String pipeline) {
        List<Pose> route = Route.straight(4 * Town.PITCH, 1);
        RunResult result = Scenes.runInMetres(Scenes.render(Town.repeating(3), route), pipeline);
        assertThat(result.loops()).isEmpty();
        assertThat(Scenes.score(result, route).get(Figure.ATE_SIM3)).isLessThan(1);
    }

    @LongTest
    @ParameterizedTest
    @ValueSource(strings = {"lim-metric", "song-loops"})
    void theMixedExamplesCloseTheSameLoopInMetres(String example) {
        RunResult result = Scenes.runInMetres(
                PICTURES,
                Invocation.HOME.resolve("examples/" + example + ".json").toString(),
                "detector.maxFeatures=1000");
        assertThat(result.loops()).isNotEmpty();
        Scenes.assertNoFalseLoop(result, ROUTE);
        assertThat(Scenes.score(result, ROUTE).get(Figure.ATE_SE3)).isLessThan(0.8);
    }
}
