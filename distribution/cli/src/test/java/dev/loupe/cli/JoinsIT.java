package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.PartUse;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.output.TrackingBreak;
import dev.loupe.cli.eval.Figure;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the ladder and the refinement join, and what they must leave apart. */
class JoinsIT {
    private static final List<Pose> ROUTE = Route.straight(47.5, 0.8);
    private static final List<Image> PICTURES = Scenes.render(Town.of(2), ROUTE);

    private static <T> List<T> pick(List<T> all, IntStream indices) {
        return indices.mapToObj(all::get).toList();
    }

    private static void assertOneRightMap(RunResult result, List<Pose> route, double metres) {
        assertThat(result.largestMapFrames()).isEqualTo(route.size());
        assertThat(Scenes.score(result, route).get(Figure.ATE_SIM3)).isLessThan(metres);
        assertThat(result.breaks()).isEmpty();
    }

    @LongTest
    @Test
    void ordinaryFramesPayOnlyForTheFlow() {
        Map<String, PartUse> parts =
                Scenes.run(PICTURES.subList(0, 30), "general", "refiner=none").parts();
        assertThat(parts.get("relocalizer").calls()).isZero();
        assertThat(Stream.of("pointTracker", "poseSolver", "poseRefiner", "keyframePolicy"))
                .allMatch(slot -> parts.get(slot).calls() >= 25);
    }

    @LongTest
    @Test
    void aStepOfFiveMetresIsBridged() {
        Supplier<IntStream> kept = () -> IntStream.range(0, 45).filter(i -> i < 20 || i >= 26);
        assertOneRightMap(
                Scenes.run(pick(PICTURES, kept.get()), "general", "refiner=none"), pick(ROUTE, kept.get()), 0.15);
    }

    @LongTest
    @Test
    void aSuddenRollIsBridged() {
        Pose roll = new Pose(Rotation.exp(new Vec3(0, 0, 1.2)), Vec3.ZERO);
        List<Pose> route = IntStream.range(0, 30)
                .mapToObj(i -> i < 15 ? ROUTE.get(i) : ROUTE.get(i).times(roll))
                .toList();
        assertOneRightMap(Scenes.run(Scenes.render(Town.of(2), route), "general", "refiner=none"), route, 0.15);
    }

    @LongTest
    @ParameterizedTest
    @ValueSource(strings = {"refiner=global", "refiner=none"})
    void aCutBackToAKnownPlaceRejoins(String refiner) {
        Supplier<IntStream> shown = () -> IntStream.concat(IntStream.range(0, 60), IntStream.range(3, 20));
        assertOneRightMap(Scenes.run(pick(PICTURES, shown.get()), "general", refiner), pick(ROUTE, shown.get()), 0.15);
    }

    @LongTest
    @Test
    void theRefinementJoinsMapsThatTrackingLeftApart() {
        Supplier<IntStream> shown = () -> IntStream.concat(IntStream.range(25, 60), IntStream.range(0, 35));
        List<Image> pictures = pick(PICTURES, shown.get());
        assertThat(Scenes.run(pictures, "general", "relocalizer=none", "loopCloser=none", "refiner=none")
                        .maps())
                .hasSize(2);
        assertOneRightMap(
                Scenes.run(pictures, "general", "relocalizer=none", "loopCloser=none"), pick(ROUTE, shown.get()), 0.15);
    }

    /** After the gap every wall looks as one did a block earlier, and only the road differs. */
    @LongTest
    @ParameterizedTest
    @CsvSource({"general, 3, 70, 100", "general, 4, 50, 54", "drive, 5, 60, 90"})
    void aGapInAStreetOfRepeatingFacadesMakesNoFalseJoin(String pipeline, int town, int first, int end) {
        List<Pose> route = Route.straight(end + 40, 1);
        List<Image> pictures = new ArrayList<>(Scenes.render(Town.repeating(town), route));
        Collections.fill(pictures.subList(first, end), Scenes.BLACK);
        RunResult result = Scenes.runInMetres(pictures, pipeline);
        assertThat(result.trackedCount()).isGreaterThanOrEqualTo(first + 38);
        assertThat(Scenes.score(result, route).get(Figure.ATE_SIM3)).isLessThan(1);
    }

    @LongTest
    @ParameterizedTest
    @EnumSource(names = "UNKNOWN", mode = EnumSource.Mode.EXCLUDE)
    void aBreakHasItsFrameItsPictureAndItsCause(TrackingBreak.Cause cause) {
        List<Image> pictures = new ArrayList<>(PICTURES.subList(0, 12));
        byte[] grey = new byte[Scenes.WIDTH * Scenes.HEIGHT];
        Arrays.fill(grey, (byte) 140);
        pictures.add(
                switch (cause) {
                    case BLUR -> HardScenesIT.blurred(PICTURES.get(12), 31, 31);
                    case TOO_DARK -> Scenes.BLACK;
                    case NO_TEXTURE -> Image.of(grey, Scenes.WIDTH, Scenes.HEIGHT);
                    case TOO_FAST ->
                        Scenes.render(
                                        Town.of(2),
                                        List.of(ROUTE.get(12)
                                                .times(new Pose(Rotation.exp(new Vec3(0, 0.6, 0)), Vec3.ZERO))))
                                .get(0);
                    default ->
                        Scenes.render(Town.of(7), Route.roundBlock(31, 30)).get(1);
                });
        // The cause is under test, so the tracker is made easy to break.
        assertThat(Scenes.run(
                                pictures,
                                "general",
                                "tracker.minInliers=60",
                                "tracker.wideDetector.maxFeatures=50",
                                "refiner=none")
                        .breaks())
                .singleElement()
                .satisfies(gap -> {
                    assertThat(List.of(gap.frame(), gap.cause())).isEqualTo(List.of(12, cause));
                    assertThat(gap.thumbnail().orElseThrow()).startsWith(0xFF, 0xD8);
                });
    }
}
