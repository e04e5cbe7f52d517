package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Lists;
import com.google.common.hash.Hashing;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.FilteredSource;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameFilter;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.optimize.ResidualSource;
import dev.loupe.api.optimize.Residuals;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.PostProcessor;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.Subcommand;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Parts;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.Session;
import dev.loupe.testkit.FakeContext;
import dev.loupe.testkit.FrameFilterContract;
import dev.loupe.testkit.PostProcessorContract;
import dev.loupe.testkit.ResidualSourceContract;
import dev.loupe.testkit.SubcommandContract;
import dev.loupe.testkit.sim.ListSource;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Filters, post-processors, commands and residuals, by the examples, which are built against the SDK alone. */
class StagesIT {
    private static final Path EXAMPLES = Invocation.HOME.resolve("examples/plugins");
    private static final List<Pose> ROUTE = Route.roundBlock(36, 0.8).subList(0, 14);
    private static final List<Image> PICTURES = Scenes.render(Town.of(1), ROUTE);

    @AutoClose
    private static final Loupe LOUPE = Loupe.open(
            Stream.concat(
                            Stream.of(Invocation.HOME.resolve("plugins")),
                            Stream.of("Barometer", "Brightness", "PassersBy")
                                    .map(name -> EXAMPLES.resolve(name + ".java")))
                    .toList(),
            List.of(() -> List.of(Adding.class, Failing.class)));

    @TempDir
    private Path folder;

    /** Signs each frame's first pixel, and notes in the second whether the frame before has a pose. */
    @Part(name = "adding", doc = "")
    record Adding(Options options) implements FrameFilter {
        record Options(@Option(value = "1", doc = "") int digit) {}

        @Override
        public boolean readsPoses() {
            return true;
        }

        @Override
        public FrameSource filter(FrameSource frames, Context context) {
            return new FilteredSource(frames) {
                @Override
                public Optional<Frame> next() {
                    return super.next().map(frame -> {
                        byte[] grey = new byte[width() * height()];
                        frame.image().pixels().get(grey);
                        grey[0] = (byte) (frame.image().at(0, 0) % 10 * 10 + options.digit());
                        grey[1] = (byte) (context.pose(frame.index() - 1).isPresent() ? 1 : 0);
                        return frame.withImage(Image.of(grey, width(), height()));
                    });
                }
            };
        }
    }

    @Part(name = "failing", doc = "")
    static final class Failing implements PostProcessor {
        @Override
        public void process(Input input, OutputFolder folder) throws IOException {
            folder.writeText("half.txt", out -> out.write("half"));
            throw new IllegalStateException("it sees "
                    + Files.readAllLines(folder.path().resolve("brightness.csv"))
                            .size() + " lines");
        }
    }

    @Test
    void theExamplesNeedOnlyTheSdk() throws IOException {
        try (Stream<Path> jars = Files.list(Invocation.HOME.resolve("lib"));
                Stream<Path> sources = Files.list(EXAMPLES)) {
            String classPath = jars.filter(jar -> jar.getFileName()
                            .toString()
                            .matches("(loupe-(api|opencv|toolkit)|opencv|ejml|jspecify|jakarta).*"))
                    .map(Path::toString)
                    .collect(Collectors.joining(File.pathSeparator));
            String[] arguments = Stream.concat(
                            Stream.of("-cp", classPath, "-d", folder.toString()), sources.map(Path::toString))
                    .toArray(String[]::new);
            assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments))
                    .isZero();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void filtersRunInOrderAndSeeThePoseOfTheFrameBefore(boolean pushed) {
        Pipeline pipeline = LOUPE.pipeline(
                "general",
                List.of("filters=[{\"type\": \"adding\", \"digit\": 7}, \"auto-mask\", \"adding\"]", "refiner=none"));
        List<Image> seen = new ArrayList<>();
        RunListener listener = new RunListener() {
            @Override
            public void frameDone(Progress progress) {
                seen.add(progress.frame().orElseThrow().image());
            }
        };
        if (pushed) {
            try (Session session = LOUPE.start(pipeline, Scenes.CAMERA, RunSettings.defaults(), listener)) {
                IntStream.range(0, 6).forEach(n -> session.push(PICTURES.get(n), n / 10.0));
            }
        } else {
            LOUPE.run(
                    pipeline,
                    new Footage(new ListSource(Scenes.WIDTH, Scenes.HEIGHT, 6, PICTURES::get), Scenes.CAMERA),
                    RunSettings.defaults().withThreads(4),
                    listener);
        }
        assertThat(seen)
                .allMatch(image -> image.at(0, 0) == 71)
                .map(image -> image.at(1, 0))
                .containsExactly(0, 0, 1, 1, 1, 1);
    }

    @Test
    void aPluginsCommandRunsItsPostProcessorOnTheFootage() throws IOException {
        Path drive = Scenes.dataset(PICTURES, ROUTE, folder.resolve("drive"));
        assertThat(Invocation.withPlugins(LOUPE, "brightness", "--help")
                        .exits(0)
                        .out())
                .contains("usage: loupe brightness");
        assertThat(Invocation.withPlugins(LOUPE, "brightnes").exits(2).err()).contains("no command 'brightnes'");
        Invocation.withPlugins(LOUPE, "brightness", drive, folder).exits(0);

        Results results = new Results(folder);
        assertThat(results.table("brightness.csv"))
                .hasSize(PICTURES.size())
                .allMatch(row -> Double.parseDouble(row.get("grey")) > 50);
        JsonNode software = results.summary().required("software");
        assertThat(software.required("commit").asText()).matches("[0-9a-f]{40}(-dirty)?|unknown");
        assertThat(software.required("plugins")
                        .valueStream()
                        .filter(plugin -> plugin.required("id").asText().equals("brightness"))
                        .map(plugin -> plugin.required("sha256").asText()))
                .containsExactly(Hashing.sha256()
                        .hashBytes(Files.readAllBytes(EXAMPLES.resolve("Brightness.java")))
                        .toString());
    }

    @Test
    void aPostProcessorThatFailsLosesOnlyItsOwnFiles() throws IOException {
        Path drive = Scenes.dataset(PICTURES.subList(0, 8), ROUTE, folder.resolve("drive"));
        assertThat(Invocation.withPlugins(
                                LOUPE, "run", drive, "--set", "postProcessors=brightness,failing", "--out", folder)
                        .exits(1)
                        .err())
                .contains("postProcessor 'failing'", "it sees 9 lines");
        assertThat(folder.toFile().list())
                .contains("map.loupe", "brightness.csv")
                .doesNotContain("half.txt");
    }

    /** The simulated barometer says that the level road has a bump, which no plane explains. */
    @Test
    void aBarometerBendsThePathAndAnOptimiserThatCannotUseItIsRefusedByName() throws IOException {
        Path drive = Scenes.dataset(PICTURES, ROUTE, folder.resolve("drive"));
        Path log = Files.write(
                folder.resolve("pressure.txt"),
                Stream.concat(
                                Stream.of("time hPa"),
                                IntStream.range(0, ROUTE.size())
                                        .mapToObj(n -> n / 10.0 + " " + (1000 - 0.12 * Math.sin(n / 2.0))))
                        .toList());
        assertThat(Invocation.withPlugins(LOUPE, "run", drive, "--sensor", log, "--out", folder.resolve("plain"))
                        .exits(0)
                        .err())
                .contains("no part of the pipeline uses the barometer");
        Invocation.withPlugins(
                        LOUPE,
                        "run",
                        drive,
                        "--sensor",
                        log,
                        "--set",
                        "residuals=barometer",
                        "--set",
                        "residuals.barometer.sigma=0.001",
                        "--out",
                        folder)
                .exits(0);
        assertThat(new Results(folder).lines("trajectory.tum"))
                .isNotEqualTo(new Results(folder.resolve("plain")).lines("trajectory.tum"));
        assertThat(Invocation.withPlugins(LOUPE, "run", drive, "--set", "residuals=barometer", "--out", folder)
                        .exits(2)
                        .err())
                .contains("--sensor");
        Invocation.here("refine", folder.resolve("map.loupe"), "--no-refine", "--out", folder.resolve("elsewhere"))
                .exits(0);

        try (Loupe other = Loupe.open(
                List.of(Invocation.HOME.resolve("plugins"), EXAMPLES.resolve("Barometer.java")),
                List.of(() -> List.of(BrokenParts.Boasting.class)))) {
            assertThatThrownBy(() -> other.pipeline("general", List.of("residuals=barometer", "optimizer=broken")))
                    .hasMessageContainingAll(
                            "optimizer 'broken' cannot serve residualSource 'barometer'", "These would fit: ejml");
        }
    }

    private static ResidualSource barometerOn(List<Pose> path) {
        SensorLog.Builder log = SensorLog.builder("barometer", "a simulated barometer");
        IntStream.range(0, path.size())
                .forEach(n -> log.add(n, 100 - path.get(n).translation().y()));
        return LOUPE.assemble(
                        LOUPE.pipeline("general", List.of("residuals=barometer")),
                        Scenes.CAMERA,
                        RunSettings.defaults().withThreads(1),
                        new FakeContext().with(log.build()))
                .list(ResidualSource.class)
                .get(0);
    }

    private static <T> T made(Class<T> kind, String override) {
        Parts parts = LOUPE.assemble(
                LOUPE.pipeline("general", List.of(override)),
                Scenes.CAMERA,
                RunSettings.defaults().withThreads(1));
        return parts.list(kind).isEmpty() ? parts.get(kind) : parts.list(kind).get(0);
    }

    /** Each step of a ring is measured with an error of pitch that comes and goes, so the path is warped. */
    @Test
    void theBarometerTakesTheDriftOfHeightOutOfAPoseGraph() {
        List<Pose> truth = IntStream.range(0, 40)
                .mapToObj(n -> new Pose(
                        Rotation.exp(new Vec3(0, 0.1 * n, 0)),
                        new Vec3(-20 * Math.cos(0.1 * n), Math.sin(0.3 * n), 20 * Math.sin(0.1 * n))))
                .toList();
        PoseGraph graph = new PoseGraph(PoseGraph.Group.SE3);
        List<ResidualSource.Camera> cameras = new ArrayList<>();
        Features none = Features.ofRays(Keypoints.builder().build(), Descriptors.ofBits(new long[0], 1), new float[0]);
        Pose drifted = truth.get(0);
        for (int n = 0; n < truth.size(); n++) {
            Pose step = n == 0
                    ? Pose.IDENTITY
                    : truth.get(n - 1)
                            .inverse()
                            .times(truth.get(n))
                            .times(new Pose(Rotation.exp(new Vec3(0.02 * Math.cos(0.2 * n), 0, 0)), Vec3.ZERO));
            drifted = drifted.times(step);
            cameras.add(new ResidualSource.Camera(
                    graph.addNode(drifted.toSimilarity(), n == 0), new Keyframe(n, n, n, none), drifted));
            if (n > 0) {
                graph.addEdge(n - 1, n, step.toSimilarity(), CommonOps_DDRM.diag(1e4, 1e4, 1e4, 1e3, 1e6, 1e6).data);
            }
        }
        Residuals residuals = new Residuals();
        barometerOn(truth).addTo(residuals, cameras);

        List<Similarity> solved = made(Optimizer.class, "optimizer=ejml")
                .solve(graph.withResiduals(residuals), SolverSettings.steps(50))
                .nodes();

        ToDoubleFunction<List<Similarity>> error = nodes -> {
            List<Double> times =
                    IntStream.range(0, truth.size()).mapToObj(n -> (double) n).toList();
            return Score.of(
                            new Trajectory("truth", times, truth),
                            new Trajectory("nodes", times, Lists.transform(nodes, Similarity::rigid)))
                    .get(Figure.ATE_SIM3);
        };
        assertThat(error.applyAsDouble(solved)).isLessThan(0.6 * error.applyAsDouble(graph.nodes()));
    }

    @Nested
    class Barometer extends ResidualSourceContract {
        @Override
        protected ResidualSource source() {
            return barometerOn(path());
        }

        @Override
        protected Optimizer optimizer() {
            return made(Optimizer.class, "optimizer=ejml");
        }
    }

    @Nested
    class PassersBy extends FrameFilterContract {
        @Override
        protected FrameFilter filter() {
            return made(FrameFilter.class, "filters=passers-by");
        }

        @Test
        void masksWhatChangesWhileTheCameraStands() {
            Image mask = filtered(filter(), List.of(Scenes.BLACK, Scenes.BLACK, PICTURES.get(0)))
                    .get(2)
                    .mask()
                    .orElseThrow();
            assertThat(mask.at(240, 200)).isZero();
        }
    }

    @Nested
    class Survey extends PostProcessorContract {
        @Override
        protected MapStore mapStore() {
            return made(MapStore.class, "mapStore=metric");
        }

        @Override
        protected PostProcessor postProcessor() {
            return made(PostProcessor.class, "postProcessors=brightness");
        }
    }

    @Nested
    class Command extends SubcommandContract {
        @Override
        protected Subcommand command() {
            return LOUPE.command("brightness").orElseThrow();
        }
    }
}
