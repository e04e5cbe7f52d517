package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.math.Pose;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.runtime.Loupe;
import dev.loupe.testkit.Prerequisites;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each release's plugin jars in place of ours. {@code config/build-release} makes them, as CI does. */
@LongTest
class ReleasedPluginsIT {
    private static final List<Pose> ROUTE = Route.straight(16, 0.8);

    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"0d1d395", "999cc11"})
    void theyRunTheirSixPipelinesOnThisRuntime(String release) throws IOException {
        Path plugins = Path.of(System.getProperty("loupe.releases", "../../.cache/releases"), release, "plugins");
        if (!Files.isDirectory(plugins)) {
            Prerequisites.lacking("there is no " + plugins + "; run config/build-release " + release, "CI");
        }
        Path video = Files.write(folder.resolve("drive.y4m"), Scenes.video(Scenes.render(Town.of(1), ROUTE)));
        Trajectory truth = SimulatedSensors.ofRoute(ROUTE).truth();
        try (Loupe loupe = Loupe.open(List.of(plugins))) {
            assertThat(loupe.plugins())
                    .allSatisfy(plugin -> assertThat(plugin.problem()).isEmpty());
            assertThat(loupe.pipelines())
                    .containsExactlyInAnyOrder("general", "drive", "lim", "song", "rittums", "tardif");
            for (String pipeline : loupe.pipelines()) {
                Path out = folder.resolve(pipeline);
                Invocation.withPlugins(
                                loupe,
                                "run",
                                video,
                                "--pipeline",
                                pipeline,
                                "--fov=85",
                                "--fix-camera",
                                "--camera-height",
                                Route.CAMERA_HEIGHT,
                                "--out",
                                out)
                        .exits(0);
                Map<Figure, Double> figures = Score.of(truth, new Results(out).trajectory());
                assertThat(figures.get(Figure.COVERAGE)).as(pipeline).isOne();
                assertThat(figures.get(Figure.ATE_SIM3)).as(pipeline).isLessThan(0.2);
                assertThat(loupe.resultOf(loupe.readMap(out.resolve("map.loupe")), "metric")
                                .map()
                                .landmarks())
                        .as(pipeline)
                        .hasSizeGreaterThan(100);
            }
        }
    }
}
