package dev.loupe.cli;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.sim.ListSource;
import dev.loupe.testkit.sim.Renderer;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code loupe demo}. */
@Command(name = "demo", description = "Render a short synthetic drive round a block, map it and score the result.")
final class DemoCommand extends PluginCommand {
    private static final int WIDTH = 640;
    private static final int HEIGHT = 320;
    private static final double FIELD_OF_VIEW = 85;
    private static final double METRES = Route.LAP + 20;
    private static final double METRES_A_FRAME = 0.6;

    @Option(names = "--out", paramLabel = "DIR", description = "The folder for the results. Default: ${DEFAULT-VALUE}.")
    private Path out = Path.of("demo");

    @Mixin
    private PipelineOptions options = new PipelineOptions();

    @Override
    int call(Loupe loupe) throws IOException {
        Pipeline pipeline = options.pipeline(loupe, false);
        RunSettings settings = pipeline.uses("scaleCorrector")
                ? options.settings().withCameraHeight(Route.CAMERA_HEIGHT)
                : options.settings();
        OutputFolder folder = OutputFolder.open(out);
        CameraModel camera = loupe.camera(IdealCamera.of(WIDTH, HEIGHT, FIELD_OF_VIEW), WIDTH, HEIGHT);
        List<Pose> route = Route.roundBlock(METRES, METRES_A_FRAME);
        out().println("The scene is synthetic: " + route.size() + " rendered frames of a " + Math.round(METRES)
                + " m drive round a block. Real footage is harder; see docs/benchmarks.md.");
        int status;
        try (FrameSource film = new Renderer(Town.of(1), camera).film(route)) {
            status = new Mapping(loupe, pipeline, settings, out(), err()).run(film, camera, folder);
        }
        if (status == ExitStatus.DONE) {
            folder.writeText("groundtruth.tum", text -> {
                for (int i = 0; i < route.size(); i++) {
                    Vec3 t = route.get(i).translation();
                    double[] q = route.get(i).rotation().quaternion();
                    text.write(String.format(
                            Locale.ROOT,
                            "%.6f %.6f %.6f %.6f %.9f %.9f %.9f %.9f%n",
                            i / ListSource.RATE,
                            t.x(),
                            t.y(),
                            t.z(),
                            q[0],
                            q[1],
                            q[2],
                            q[3]));
                }
            });
            Map<Figure, Double> figures = Score.of(
                    Trajectory.read(out.resolve("groundtruth.tum")), Trajectory.read(out.resolve("trajectory.tum")));
            figures.keySet().retainAll(Set.of(Figure.COVERAGE, Figure.ATE_SIM3, Figure.T_REL_SIM3, Figure.R_REL));
            EvalCommand.print(figures, out());
            out().println("look at " + out.resolve("trajectory.png"));
        }
        return status;
    }
}
