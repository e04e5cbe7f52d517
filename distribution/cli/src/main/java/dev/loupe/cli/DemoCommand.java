package dev.loupe.cli;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.cli.eval.GroundTruth;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.sim.ListSource;
import dev.loupe.testkit.sim.Renderer;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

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

    @Mixin
    private ViewOptions viewOptions = new ViewOptions();

    @Override
    int call(Loupe loupe) throws IOException {
        Pipeline pipeline = options.pipeline(loupe);
        RunSettings settings = options.settings(pipeline.uses("scaleCorrector") ? Route.CAMERA_HEIGHT : null);
        OutputFolder folder = OutputFolder.open(out);
        CameraModel camera =
                loupe.camera(Calibration.ofFieldOfView(WIDTH, HEIGHT, FIELD_OF_VIEW), WIDTH, HEIGHT, err()::println);
        List<Pose> route = Route.roundBlock(METRES, METRES_A_FRAME);
        out().println("The scene is synthetic: " + route.size() + " rendered frames of a " + Math.round(METRES)
                + " m drive round a block. Real footage is harder; see docs/reference/benchmarks.md.");
        List<Double> times = IntStream.range(0, route.size())
                .mapToObj(i -> i / ListSource.RATE)
                .toList();
        GroundTruth truth = new GroundTruth(new Trajectory("the simulated route", times, route), false);
        try (FrameSource film = new Renderer(Town.of(1), camera).film(route)) {
            String title = "Demo: a synthetic drive round a block";
            int status = new Mapping(loupe, pipeline, settings, console())
                    .run(title, new Footage(film, camera), viewOptions, Optional.of(truth), folder)
                    .status();
            if (status == ExitStatus.DONE) {
                folder.writeText("groundtruth.tum", text -> writeTum(times, route, text));
                out().println("look at " + out.resolve("report.html"));
            }
            return status;
        }
    }

    private static void writeTum(List<Double> times, List<Pose> poses, Writer text) throws IOException {
        for (int i = 0; i < poses.size(); i++) {
            Vec3 t = poses.get(i).translation();
            double[] q = poses.get(i).rotation().quaternion();
            text.write(String.format(Locale.ROOT, "%.6f %.6f %.6f %.6f", times.get(i), t.x(), t.y(), t.z()));
            text.write(String.format(Locale.ROOT, " %.9f %.9f %.9f %.9f%n", q[0], q[1], q[2], q[3]));
        }
    }
}
