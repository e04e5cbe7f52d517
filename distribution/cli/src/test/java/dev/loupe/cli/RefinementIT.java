package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.Figure;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.sim.ListSource;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RefinementIT {
    private static final List<Pose> ROUTE = Route.roundBlock(44, 0.8);
    private static final List<Image> PICTURES = Scenes.render(Town.of(2), ROUTE);

    @TempDir
    private Path out;

    private static double error(RunResult result, List<Pose> route) {
        return Scenes.score(result, route).get(Figure.ATE_SIM3);
    }

    private static List<Optional<Pose>> poses(RunResult result) {
        return result.frames().stream().map(FrameResult::worldFromCamera).toList();
    }

    private Results run(String name, Object... options) throws IOException {
        Invocation.here(Stream.concat(
                                Stream.of(
                                        "run",
                                        Scenes.save(PICTURES.subList(0, 25), out.resolve("drive")),
                                        "--fov",
                                        85,
                                        "--out",
                                        out.resolve(name)),
                                Stream.of(options))
                        .toArray())
                .exits(0);
        return new Results(out.resolve(name));
    }

    private static long refinements(Results results) throws IOException {
        return results.summary().requiredAt("/parts/refiner/calls").asLong();
    }

    @Test
    void itIsOnForTheDefaultsAndOffWhenSkippedInRealTimeOrForAPapersPipeline() throws IOException {
        assertThat(refinements(run("plain"))).isOne();
        assertThat(refinements(run("skipped", "--no-refine"))).isZero();
        assertThat(Scenes.outcome(
                                PICTURES.subList(0, 12), RunSettings.defaults().withRealtime(true), "general")
                        .result()
                        .parts()
                        .get("refiner")
                        .calls())
                .isZero();
        assertThat(Stream.of("lim", "song", "rittums", "tardif"))
                .noneMatch(name -> Scenes.LOUPE.pipeline(name, List.of()).uses("refiner"));
    }

    @LongTest
    @Test
    void itMendsAMapThatWasNeverAdjusted() {
        assertThat(error(Scenes.run(PICTURES, "general", "mapper=none"), ROUTE))
                .isLessThan(0.6 * error(Scenes.run(PICTURES, "general", "mapper=none", "refiner=none"), ROUTE));
    }

    /** The rows are read over 80 % of a frame's. */
    @LongTest
    @Test
    void itCorrectsARollingShutter() {
        DoubleFunction<Pose> path = frame -> new Pose(
                Rotation.exp(new Vec3(0.08 * Math.sin(0.31 * frame), 0.5 + 0.25 * Math.sin(0.2 * frame), 0)),
                new Vec3(0.5 * Math.sin(0.1 * frame), -1.65, 12 + 0.2 * frame));
        List<Pose> route = IntStream.range(0, 60).mapToObj(path::apply).toList();
        List<Image> pictures = Scenes.renderRolling(Town.of(2), route.size(), path, 0.8);
        assertThat(error(Scenes.run(pictures, "general"), route))
                .isLessThan(0.5 * error(Scenes.run(pictures, "general", "refiner.correctCamera=false"), route));
    }

    @LongTest
    @Test
    void aPipelineWithNoOptimizerStillRunsAndSaysThatItIsNotRefined() {
        RunResult result = Scenes.run(
                PICTURES.subList(0, 12), "general", "optimizer=none", "loopCloser=none", "loopDetector=none");
        assertThat(result.largestMapFrames()).isEqualTo(12);
        assertThat(result.warnings()).singleElement().asString().contains("refinement is skipped");
    }

    @LongTest
    @Test
    void aStraightDriveKeepsItsScale() {
        List<Pose> route = Route.straight(47.5, 0.8);
        assertThat(error(Scenes.run(Scenes.render(Town.of(2), route), "general"), route))
                .isLessThan(0.05);
    }

    @LongTest
    @Test
    void stoppingAtAnyStepKeepsEveryPose() {
        List<String> steps = new ArrayList<>();
        runUntil(steps, Integer.MAX_VALUE);
        assertThat(steps).contains("finding revisits", "adjusting", "linking keyframes", "posing frames");
        for (int count = 1; count <= steps.size(); count++) {
            List<String> begun = new ArrayList<>();
            RunResult result = runUntil(begun, count);
            assertThat(begun).isEqualTo(steps.subList(0, count));
            assertThat(result.largestMapFrames()).isEqualTo(20);
            assertThat(error(result, ROUTE.subList(0, 20))).isLessThan(0.1);
        }
    }

    private static RunResult runUntil(List<String> steps, int count) {
        return Scenes.LOUPE
                .run(
                        Scenes.LOUPE.pipeline("general", List.of()),
                        new Footage(new ListSource(Scenes.WIDTH, Scenes.HEIGHT, 20, PICTURES::get), Scenes.CAMERA),
                        RunSettings.defaults(),
                        new RunListener() {
                            @Override
                            public void refining(String step, double share) {
                                if (steps.isEmpty()
                                        || !steps.get(steps.size() - 1).equals(step)) {
                                    steps.add(step);
                                }
                            }

                            @Override
                            public boolean shouldStop() {
                                return steps.size() >= count;
                            }
                        })
                .result();
    }

    @LongTest
    @Test
    void itPosesFramesThatWereLostBeforeTheirPlaceWasMapped() {
        List<Image> pictures = new ArrayList<>(PICTURES);
        pictures.set(5, PICTURES.get(50));
        List<Pose> route = new ArrayList<>(ROUTE);
        route.set(5, ROUTE.get(50));
        assertThat(poses(Scenes.run(pictures, "general", "refiner=none")).get(5))
                .isEmpty();
        RunResult result = Scenes.run(pictures, "general");
        assertThat(result.largestMapFrames()).isEqualTo(ROUTE.size());
        assertThat(error(result, route)).isLessThan(0.15);
    }

    @LongTest
    @Test
    void aSavedMapIsRefinedAndStaysAsItWas() throws IOException {
        Path map = run("rough", "--no-refine", "--set", "mapper=none").folder().resolve("map.loupe");
        byte[] before = Files.readAllBytes(map);
        Invocation.here("refine", map, "--out", out.resolve("fine")).exits(0);
        JsonNode rough = new Results(map.getParent()).summary();
        Results fine = new Results(out.resolve("fine"));
        assertThat(fine.summary().required("reprojectionError").asDouble())
                .isLessThan(rough.required("reprojectionError").asDouble());
        assertThat(fine.lines("trajectory.tum"))
                .hasSize(rough.required("frames").asInt());
        assertThat(Invocation.here("refine", map, "--out", map.getParent())
                        .exits(2)
                        .err())
                .contains("map.loupe");
        assertThat(map).hasBinaryContent(before);
    }

    @Test
    void theReleasedFormatIsRefined() throws IOException {
        Invocation.here("refine", Fixtures.MAP, "--out", out).exits(0);
        assertThat(refinements(new Results(out))).isOne();
        assertThat(Scenes.LOUPE
                        .resultOf(Scenes.LOUPE.readMap(out.resolve("map.loupe")), "metric")
                        .map()
                        .keyframeCount())
                .isEqualTo(11);
    }
}
