package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.slam.Loop;
import dev.loupe.cli.eval.Figure;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RittumsSimulationIT {
    private static final List<Pose> ROUTE = Route.roundBlock(Route.LAP + 20, 0.7);
    private static final List<Image> PICTURES = Scenes.render(Town.of(7), ROUTE);
    private static final int LAP_FRAMES = (int) Math.round(Route.LAP / 0.7);

    @TempDir
    private Path out;

    private static int loopFrame(RunResult result) {
        Loop loop = result.loops().get(0);
        int frame = result.map().keyframe(loop.keyframe()).frame();
        assertThat(frame).isGreaterThan(LAP_FRAMES / 2);
        assertThat(ROUTE.get(frame)
                        .translation()
                        .distanceTo(ROUTE.get(result.map()
                                        .keyframe(loop.matchedKeyframe())
                                        .frame())
                                .translation()))
                .isLessThan(10);
        return frame;
    }

    private static Pose poseAt(RunResult result, int frame) {
        return result.frames().get(frame).worldFromCamera().orElseThrow();
    }

    @LongTest
    @Test
    void aCausalLoopJumpsToTheOldMapAndRewritesNoHistory() {
        RunResult result = Scenes.run(PICTURES, "rittums", "mapper.interval=1000");
        int loop = loopFrame(result);
        assertThat(result.trackedCount()).isEqualTo(PICTURES.size());
        double step =
                poseAt(result, 0).translation().distanceTo(poseAt(result, 10).translation()) / 7;
        Vec3 truth = ROUTE.get(0).inverse().times(ROUTE.get(loop)).translation().times(step);
        assertThat(poseAt(result, loop).translation().distanceTo(truth) / step).isLessThan(0.15);
        RunResult open =
                Scenes.run(PICTURES, "rittums", "mapper.interval=1000", "loopDetector=none", "loopCloser=none");
        assertThat(poseAt(open, loop).translation().distanceTo(truth) / step).isGreaterThan(1);
        // The last few frames were still inside the small window when the loop cut them off from it.
        IntStream.range(0, loop - 15)
                .forEach(frame -> assertThat(poseAt(result, frame)).isEqualTo(poseAt(open, frame)));
    }

    /** Distortion that the calibration leaves out makes the scale drift at every corner. */
    @LongTest
    @Test
    void aCausalLoopAlsoReturnsToTheOldScale() {
        RunResult result =
                Scenes.run(Scenes.renderDistorted(Town.of(7), ROUTE, 0.03), "rittums", "mapper.small.refineLens=false");
        IntToDoubleFunction speed = first -> poseAt(result, first)
                .translation()
                .distanceTo(poseAt(result, first + 4).translation());
        int loop = loopFrame(result);
        assertThat(speed.applyAsDouble(loop - 10) / speed.applyAsDouble(5)).isGreaterThan(1.5);
        assertThat(speed.applyAsDouble(loop + 1)).isCloseTo(speed.applyAsDouble(5), withinPercentage(15));
    }

    @LongTest
    @Test
    void aLossStartsANewMapThatThePoseGraphCloserMerges() {
        List<Image> pictures = IntStream.range(0, PICTURES.size())
                .mapToObj(i -> i >= 30 && i < 130 ? Scenes.BLACK : PICTURES.get(i))
                .toList();
        assertThat(Scenes.run(pictures.subList(0, 150), "rittums").maps()).hasSize(2);
        RunResult result = Scenes.run(pictures, "rittums", "loopCloser=pose-graph");
        loopFrame(result);
        assertThat(result.maps()).hasSize(1);
        assertThat(result.trackedCount()).isEqualTo(pictures.size() - 100);
        assertThat(Scenes.score(result, ROUTE).get(Figure.ATE_SIM3)).isLessThan(0.6);
    }

    @LongTest
    @Test
    void aStopAddsNoKeyframeAndEveryFrameHasAPoseAtAnyThreadCount() {
        List<Pose> route = IntStream.range(0, 80)
                .mapToObj(i -> ROUTE.get(i < 20 ? i : Math.max(20, i - 40)))
                .toList();
        List<Image> pictures = Scenes.render(Town.of(7), route);
        RunResult result = Scenes.run(pictures, "rittums");
        assertThat(result.trackedCount()).isEqualTo(80);
        assertThat(result.frames().subList(22, 61)).noneMatch(FrameResult::isKeyframe);
        assertThat(Scenes.score(result, route).get(Figure.ATE_SIM3)).isLessThan(0.15);
        assertThat(Scenes.outcome(pictures, RunSettings.defaults().withThreads(1), "rittums")
                        .result()
                        .frames())
                .map(FrameResult::worldFromCamera)
                .isEqualTo(result.frames().stream()
                        .map(FrameResult::worldFromCamera)
                        .toList());
    }

    @LongTest
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5})
    void aTurnOnTheSpotIsMeasuredAsRotationWithOrWithoutEarlyKeyframes(double thinning) {
        List<Pose> route = IntStream.range(0, 60)
                .mapToObj(i -> ROUTE.get(5).times(new Pose(Rotation.exp(new Vec3(0, 0.04 * i, 0)), Vec3.ZERO)))
                .toList();
        RunResult result = Scenes.run(Scenes.render(Town.of(7), route), "rittums", "tracker.thinning=" + thinning);
        assertThat(result.maps()).hasSize(1);
        assertThat(result.frames().subList(1, 60))
                .allMatch(frame -> frame.map() == 1)
                .filteredOn(frame -> frame.status() == FrameStatus.ROTATION)
                .hasSizeGreaterThan(50);
        assertThat(poseAt(result, 59).rotation().angle()).isCloseTo(0.04 * 59, within(0.02));
    }

    @LongTest
    @Test
    void fabMapWorksUnderAnotherTracker() {
        loopFrame(Scenes.run(PICTURES, "lim", "loopDetector=fabmap"));
    }

    @LongTest
    @ParameterizedTest
    @CsvSource({"rittums, loopDetector.descriptor=orb, surf", "lim, descriptor=orb, brief"})
    void aModelTrainedElsewhereFindsTheLoopAndIsRefusedForAnotherDescriptor(
            String pipeline, String otherDescriptor, String trainedFor) throws IOException {
        Path elsewhere =
                Scenes.save(Scenes.render(Town.of(8), Route.roundBlock(Route.LAP, 3)), out.resolve("elsewhere"));
        Path model = out.resolve("models/town.voc");
        assertThat(Invocation.here("vocabulary", elsewhere, "--pipeline", pipeline, "--out", model)
                        .exits(0)
                        .out())
                .contains("53 frames");
        Path file = Files.writeString(
                out.resolve("p.json"),
                "{\"extends\": \"" + pipeline + "\", \"loopDetector\": {\"model\": \"models/town.voc\"}}");
        loopFrame(Scenes.run(PICTURES, file.toString()));
        assertThat(Invocation.here(
                                "run",
                                elsewhere,
                                "--fov",
                                85,
                                "--pipeline",
                                file,
                                "--set",
                                otherDescriptor,
                                "--out",
                                out)
                        .exits(2)
                        .err())
                .contains("town.voc: a model for descriptor '" + trainedFor + "'", "'orb'");
    }

    /** Both were trained on three simulated pictures. Every later release must open them. */
    @ParameterizedTest
    @CsvSource({"lim, vocabulary-tree.voc", "rittums, fabmap.voc"})
    void modelsOfFormatOneOpen(String pipeline, String name) throws IOException {
        try (InputStream stored = getClass().getResourceAsStream("/format1/" + name)) {
            Files.copy(stored, out.resolve(name));
        }
        assertThat(Scenes.run(PICTURES.subList(0, 10), pipeline, "loopDetector.model=" + out.resolve(name))
                        .trackedCount())
                .isEqualTo(10);
    }
}
