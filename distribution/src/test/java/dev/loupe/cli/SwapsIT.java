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
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SwapsIT {
    private static final int WIDTH = 400;
    private static final int HEIGHT = 200;
    private static final CameraModel CAMERA =
            Scenes.LOUPE.camera(Calibration.ofFieldOfView(WIDTH, HEIGHT, 85), WIDTH, HEIGHT, notice -> {});
    private static final List<Pose> ROUTE = Route.straight(9, 0.8);
    private static final Renderer RENDERER = new Renderer(Town.of(1), CAMERA);
    private static final List<Image> PICTURES = ROUTE.stream()
            .map(pose -> RENDERER.render(pose, ROUTE.indexOf(pose)))
            .toList();
    private static final List<String> SLOTS =
            ExtensionPoint.slots().stream().map(ExtensionPoint::key).toList();
    private static final String HEAD = """
            # Swapping one part

            Each shipped pipeline with one slot changed, as by `--set SLOT=TYPE`. A test runs every cell on 12
            simulated frames of 400x200 and generates this page. "tracks" means that every frame is posed, within 2
            % of the distance; it says nothing of long runs or loops. "own" is the pipeline's own type. A number is
            the reason for which the combination is refused before the first frame.

            """;

    private static String attempt(String name, String slot, String type) {
        Pipeline pipeline;
        try {
            pipeline = Scenes.LOUPE.pipeline(name, List.of(slot + "=" + type));
        } catch (InputException refused) {
            return refused.getMessage().replaceFirst("^.*?\\$\\.\\w+: ", "");
        }
        RunOutcome outcome = Scenes.LOUPE.run(
                pipeline,
                new Footage(new ListSource(WIDTH, HEIGHT, PICTURES.size(), PICTURES::get), CAMERA),
                RunSettings.defaults().withThreads(1).withPictures(false).withCameraHeight(Route.CAMERA_HEIGHT),
                new RunListener() {});
        long posed = outcome.result().frames().stream()
                .filter(frame -> frame.map() == 1)
                .count();
        double error = posed < 3 ? 9 : Scenes.score(outcome.result(), ROUTE).getOrDefault(Figure.ATE_SIM3, 9.0);
        return outcome.failure().isEmpty() && posed == ROUTE.size() && error < 0.18
                ? "tracks"
                : "FAILS: " + name + " " + slot + "=" + type + ": " + posed + " posed, error " + error + " "
                        + outcome.failure() + outcome.whyNoTrajectory();
    }

    private static String cell(String name, String slot, String type) {
        try {
            JsonNode own = new ObjectMapper()
                    .readTree(Scenes.LOUPE.pipeline(name, List.of()).toJson())
                    .path(slot);
            return own.path("type").asText("none").equals(type) ? "own" : attempt(name, slot, type);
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
