package dev.loupe.cli;

import dev.loupe.api.input.TextFile;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.BundleSolution;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.optimize.PoseGraphSolution;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.plugin.LoupePlugin;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** An optimiser that also keeps, in a folder, every twentieth bundle problem that a run gives it. */
public final class RecordingPlugin implements LoupePlugin {
    @Override
    public List<Class<?>> parts() {
        return List.of(Recorder.class);
    }

    @Part(name = "recorder", doc = "")
    static final class Recorder implements Optimizer {
        record Options(
                @Option(value = "ejml", doc = "") Optimizer solver,
                @Option(doc = "") String folder) {}

        private final Options options;
        private final AtomicInteger calls = new AtomicInteger();

        @Inject
        Recorder(Options options) {
            this.options = options;
        }

        @Override
        public BundleSolution solve(BundleProblem problem, SolverSettings settings) {
            int call = calls.incrementAndGet();
            if (call % 20 == 0) {
                write(problem, Path.of(options.folder(), call + ".window"));
            }
            return options.solver().solve(problem, settings);
        }

        @Override
        public PoseGraphSolution solve(PoseGraph graph, SolverSettings settings) {
            return options.solver().solve(graph, settings);
        }
    }

    private static void write(BundleProblem problem, Path file) {
        List<String> rows = new ArrayList<>();
        for (int i = 0; i < problem.cameraCount(); i++) {
            Pose pose = problem.cameraFromWorld(i);
            rows.add("camera " + text(pose.rotation().log()) + text(pose.translation()) + (problem.isFixed(i) ? 1 : 0));
        }
        IntStream.range(0, problem.pointCount()).forEach(i -> rows.add("point " + text(problem.point(i))));
        IntStream.range(0, problem.observationCount())
                .forEach(i -> rows.add("observation " + text(problem.bearing(i)) + problem.cameraOf(i) + " "
                        + problem.pointOf(i) + " " + problem.sigma(i)));
        try {
            Files.write(file, rows);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String text(Vec3 v) {
        return v.x() + " " + v.y() + " " + v.z() + " ";
    }

    public static BundleProblem read(Path file) {
        BundleProblem problem = new BundleProblem();
        for (TextFile.Line line : TextFile.read(file, 100).lines()) {
            double[] row = line.afterWord().numbers();
            switch (line.fields().get(0)) {
                case "camera" ->
                    problem.addCamera(new Pose(Rotation.exp(Vec3.at(row, 0)), Vec3.at(row, 1)), row[6] != 0);
                case "point" -> problem.addPoint(Vec3.at(row, 0));
                default -> problem.addObservation((int) row[3], (int) row[4], Vec3.at(row, 0), row[5]);
            }
        }
        return problem;
    }
}
