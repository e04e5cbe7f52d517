package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Image;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.Figure;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.Samples;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TardifSimulationIT {
    private static final List<Pose> ROUTE = Route.roundBlock(45, 1.5);
    private static final List<Image> PICTURES = Scenes.render(Town.of(4), ROUTE);

    private static RunResult run(List<Image> pictures, String... overrides) {
        return Scenes.run(
                pictures,
                "tardif",
                Stream.concat(Stream.of("detector.maxFeatures=700"), Stream.of(overrides))
                        .toArray(String[]::new));
    }

    private static double largestRevision(RunResult result) {
        return result.frames().stream()
                .filter(frame -> frame.onlineWorldFromCamera().isPresent())
                .mapToDouble(frame -> Samples.gap(
                        frame.onlineWorldFromCamera().get(),
                        frame.worldFromCamera().orElseThrow()))
                .max()
                .orElseThrow();
    }

    @LongTest
    @Test
    void noPoseChangesUnlessAnOptimiserIsSet() {
        RunResult plain = run(PICTURES);
        RunResult adjusted = run(PICTURES, "optimizer=ejml");
        assertThat(largestRevision(plain)).isLessThan(1e-12);
        assertThat(largestRevision(adjusted)).isGreaterThan(1e-4);
        for (RunResult result : List.of(plain, adjusted)) {
            assertThat(result.trackedCount()).isEqualTo(ROUTE.size());
            assertThat(Scenes.score(result, ROUTE).get(Figure.ATE_SIM3)).isLessThan(0.2);
        }
        MapView map = plain.map();
        assertThat(map.landmarks()).hasSizeGreaterThan(500);
        assertThat(Arrays.stream(map.landmarks())
                        .mapToDouble(id -> widestAngle(map, id))
                        .min()
                        .orElseThrow())
                .isGreaterThanOrEqualTo(Math.toRadians(5));
    }

    private static double widestAngle(MapView map, int landmark) {
        List<Vec3> rays = IntStream.range(0, map.observationCount(landmark))
                .mapToObj(n -> map.pointInWorld(landmark)
                        .minus(map.worldFromKeyframe(map.observer(landmark, n)).translation()))
                .toList();
        return rays.stream()
                .flatMapToDouble(a -> rays.stream().mapToDouble(a::angleTo))
                .max()
                .orElseThrow();
    }

    @Test
    void framesThatBarelyMoveArePosedButAreNoKeyframes() {
        List<Pose> fine = Route.straight(12, 0.05);
        List<Pose> route = IntStream.of(0, 0, 1, 2, 30, 60, 90, 91, 92, 92, 120, 150)
                .mapToObj(fine::get)
                .toList();
        RunResult result = run(Scenes.render(Town.of(4), route));
        assertThat(result.frames())
                .filteredOn(FrameResult::isKeyframe)
                .map(FrameResult::index)
                .containsExactly(0, 4, 5, 6, 10, 11);
        assertThat(result.trackedCount()).isEqualTo(route.size());
        assertThat(Scenes.score(result, route).get(Figure.ATE_SIM3)).isLessThan(0.03);
    }

    @LongTest
    @Test
    void aSuddenTurnAndABlackFrameAreBridgedByUnguidedMatching() {
        Pose swerve = new Pose(Rotation.exp(new Vec3(0, 0.35, 0.3)), Vec3.ZERO);
        List<Pose> straight = Route.straight(12, 1);
        List<Pose> route = IntStream.range(0, straight.size())
                .mapToObj(i -> i < 5 ? straight.get(i) : straight.get(i).times(swerve))
                .toList();
        List<Image> pictures = new ArrayList<>(Scenes.render(Town.of(4), route));
        pictures.set(9, Scenes.BLACK);
        RunResult result = run(pictures);
        assertThat(result.frames())
                .filteredOn(frame -> frame.map() != 1)
                .map(FrameResult::index)
                .containsExactly(9);
        assertThat(Scenes.score(result, route).get(Figure.ROT_RMSE)).isLessThan(0.2);
    }

    @LongTest
    @Test
    void aCutStartsANewMap() {
        List<Image> pictures = new ArrayList<>(PICTURES.subList(0, 6));
        pictures.addAll(Scenes.render(Town.of(5), ROUTE.subList(0, 8)));
        assertThat(run(pictures, "tracker.patience=1").frames())
                .map(FrameResult::map)
                .containsExactly(2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1);
    }

    @LongTest
    @Test
    void turningOnTheSpotStartsNoMapAndSaysWhy() {
        List<Pose> route = IntStream.range(0, 6)
                .mapToObj(i -> ROUTE.get(0).times(new Pose(Rotation.exp(new Vec3(0, 0.05 * i, 0)), Vec3.ZERO)))
                .toList();
        assertThat(Scenes.outcome(Scenes.render(Town.of(4), route), RunSettings.defaults(), "tardif")
                        .whyNoTrajectory()
                        .orElseThrow())
                .contains("parallax");
    }
}
