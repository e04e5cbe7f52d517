package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Pose;
import dev.loupe.api.output.PartUse;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.Figure;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.PartInfo;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.testkit.sim.ListSource;
import dev.loupe.testkit.sim.Renderer;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@LongTest
class SwapsIT {
    private static final int WIDTH = 400;
    private static final int HEIGHT = 200;
    private static final CameraModel CAMERA =
            Scenes.LOUPE.camera(Calibration.ofFieldOfView(WIDTH, HEIGHT, 85), WIDTH, HEIGHT, notice -> {});
    private static final Renderer RENDERER = new Renderer(Town.of(1), CAMERA);
    private static final Set<Integer> BLACK_FRAMES = Set.of(10, 11);

    private static final double MAX_LAP_ERROR_METRES = 0.3;

    /** These leave their drift in the path, by design. They reach 1.15 and 0.31 m. */
    private static final Map<String, Double> MAX_DRIFTING_LAP_ERROR_METRES = Map.of("rittums", 1.8, "tardif", 0.5);

    private static final Drive SHORT = new Drive(Route.straight(9, 0.8), Set.of());

    /** It passes its start again and has two black frames, which reaches the parts that only loops and losses call. */
    private static final Drive LONG = new Drive(Route.roundBlock(Route.LAP + 25, 0.9), BLACK_FRAMES);

    /** Each loop slot works only with the other. */
    private static final Map<String, String> LOOP_SLOTS =
            Map.of("loopDetector", "loopCloser=pose-graph", "loopCloser", "loopDetector=vocabulary-tree");

    private static final Map<String, RunOutcome> OWN_LONG_RUNS = new ConcurrentHashMap<>();
    private static final List<String> SLOTS =
            ExtensionPoint.slots().stream().map(ExtensionPoint::key).toList();
    private static final String HEAD = """
            # Swapping one part

            Each shipped pipeline with one slot changed, as by `--set SLOT=TYPE`. A test runs every cell on 12
            simulated frames of 400x200 and generates this page. "tracks" means that every frame is posed, within 2
            % of the distance, and that the part was called. A part that those frames do not reach must be called
            on a lap round a block with two black frames. There every other frame must be posed, within 1 % of the
            distance and with no false loop. "own" is the pipeline's own type, which is held to the same on that
            lap. A number is the reason for which the combination is refused before the first frame.
            In a pipeline with no loops, a loop detector is tried with `pose-graph`, and a closer with `vocabulary-tree`.

            """;

    private record Drive(List<Pose> route, List<Image> pictures) {
        Drive(List<Pose> route, Set<Integer> black) {
            this(
                    route,
                    IntStream.range(0, route.size())
                            .mapToObj(i -> black.contains(i)
                                    ? Image.of(new byte[WIDTH * HEIGHT], WIDTH, HEIGHT)
                                    : RENDERER.render(route.get(i), i))
                            .toList());
        }

        RunOutcome run(Pipeline pipeline) {
            return Scenes.LOUPE.run(
                    pipeline,
                    new Footage(new ListSource(WIDTH, HEIGHT, pictures.size(), pictures::get), CAMERA),
                    RunSettings.defaults().withThreads(1).withCameraHeight(Route.CAMERA_HEIGHT),
                    new RunListener() {});
        }
    }

    private static boolean calls(RunOutcome outcome, String slot) {
        PartUse use = outcome.result().parts().get(slot);
        return outcome.failure().isEmpty() && (use.calls() > 0 || use.type().equals("none"));
    }

    /** The lap must call the part, pose its frames near the route, and close no false loop. */
    private static void assertSoundLap(RunOutcome outcome, String name, String slot) {
        String cell =
                name + " with the " + slot + " " + outcome.result().parts().get(slot);
        assertThat(outcome.failure()).as(cell).isEmpty();
        assertThat(calls(outcome, slot)).as("%s: called", cell).isTrue();
        RunResult result = outcome.result();
        assertThat(result.largestMapFrames())
                .as("%s: the largest map", cell)
                .isEqualTo(LONG.route().size() - BLACK_FRAMES.size());
        assertThat(Scenes.score(result, LONG.route()).get(Figure.ATE_SIM3))
                .as("%s: the error", cell)
                .isLessThan(MAX_DRIFTING_LAP_ERROR_METRES.getOrDefault(name, MAX_LAP_ERROR_METRES));
        Scenes.assertNoFalseLoop(result, LONG.route());
    }

    private static String own(String name, String slot) {
        assertSoundLap(
                OWN_LONG_RUNS.computeIfAbsent(name, pipeline -> LONG.run(Scenes.LOUPE.pipeline(pipeline, List.of()))),
                name,
                slot);
        return "own";
    }

    private static String attempt(String name, String slot, String type) {
        Pipeline pipeline;
        try {
            Pipeline own = Scenes.LOUPE.pipeline(name, List.of());
            pipeline = Scenes.LOUPE.pipeline(
                    name,
                    LOOP_SLOTS.containsKey(slot) && !own.uses(slot)
                            ? List.of(LOOP_SLOTS.get(slot), slot + "=" + type)
                            : List.of(slot + "=" + type));
        } catch (InputException refused) {
            return refused.getMessage().replaceFirst("^.*?\\$\\.\\w+: ", "");
        }
        RunOutcome outcome = SHORT.run(pipeline);
        if (outcome.failure().isEmpty() && !calls(outcome, slot)) {
            assertSoundLap(LONG.run(pipeline), name, slot);
        }
        int posed = outcome.result().largestMapFrames();
        double error =
                posed < 3 ? 9 : Scenes.score(outcome.result(), SHORT.route()).getOrDefault(Figure.ATE_SIM3, 9.0);
        return outcome.failure().isEmpty() && posed == SHORT.route().size() && error < 0.18
                ? "tracks"
                : "FAILS: " + name + " " + slot + "=" + type + ": " + posed + " posed, error " + error + " "
                        + outcome.failure() + outcome.whyNoTrajectory();
    }

    private static String cell(String name, String slot, String type) {
        try {
            JsonNode own = new ObjectMapper()
                    .readTree(Scenes.LOUPE.pipeline(name, List.of()).toJson())
                    .path(slot);
            return own.path("type").asText("none").equals(type) ? own(name, slot) : attempt(name, slot, type);
        } catch (InputException refusedAtTheStart) {
            return refusedAtTheStart.getMessage();
        } catch (JsonProcessingException e) {
            throw new AssertionError(e);
        }
    }

    @Test
    void everySingleSwapTracksOrIsRefusedWithItsReason() throws IOException {
        Scenes.LOUPE
                .plugins()
                .forEach(plugin -> Scenes.LOUPE
                        .whyUnavailable(plugin)
                        .ifPresent(why -> System.err.println("SKIPPED in the matrix: " + why)));
        List<String> pipelines = Scenes.LOUPE.pipelines();
        List<String> reasons = new ArrayList<>();
        StringBuilder page = new StringBuilder(HEAD)
                .append(Manual.row(Stream.concat(Stream.of("slot", "type"), pipelines.stream())))
                .append(Manual.row(Collections.nCopies(pipelines.size() + 2, "---").stream()));
        for (String slot : SLOTS) {
            for (String type : Stream.concat(Scenes.LOUPE.parts(slot).stream().map(PartInfo::name), Stream.of("none"))
                    .toList()) {
                List<String> cells = isUnavailable(slot, type)
                        ? documented(slot, type)
                        : pipelines.parallelStream()
                                .map(name -> cell(name, slot, type))
                                .toList();
                cells.stream()
                        .filter(cell -> !cell.matches("own|tracks") && !reasons.contains(cell))
                        .forEach(reasons::add);
                page.append(Manual.row(Stream.concat(
                        Stream.of(slot, "`" + type + "`"),
                        cells.stream().map(cell -> reasons.contains(cell) ? "" + (reasons.indexOf(cell) + 1) : cell))));
            }
        }
        assertThat(reasons).noneMatch(reason -> reason.startsWith("FAILS"));
        page.append("\n");
        reasons.forEach(reason -> page.append(reasons.indexOf(reason) + 1 + ". " + reason + "\n"));
        Manual.assertCurrent("swaps.md", page.toString());
    }

    private static boolean isUnavailable(String slot, String type) {
        boolean unavailable = !type.equals("none")
                && Scenes.LOUPE.plugins().stream()
                        .anyMatch(plugin -> plugin.id()
                                        .equals(Scenes.LOUPE
                                                .parts(slot + "." + type)
                                                .get(0)
                                                .plugin())
                                && Scenes.LOUPE.whyUnavailable(plugin).isPresent());
        assertThat(unavailable && Boolean.parseBoolean(System.getenv("LOUPE_NEEDS_G2O")))
                .isFalse();
        return unavailable;
    }

    /** A row that this machine cannot run stays as the page has it. */
    private static List<String> documented(String slot, String type) throws IOException {
        return Files.readAllLines(Manual.page("swaps.md")).stream()
                .filter(line -> line.startsWith("| " + slot + " | `" + type + "`"))
                .flatMap(line -> Stream.of(line.split("\\s*\\|\\s*")).skip(3))
                .toList();
    }
}
