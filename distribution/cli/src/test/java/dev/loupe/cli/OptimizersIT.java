package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.math.Pose;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.problem.ProblemFile;
import dev.loupe.runtime.Loupe;
import dev.loupe.testkit.Prerequisites;
import dev.loupe.testkit.Recordings;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OptimizersIT {
    @TempDir
    private Path out;

    private static void need(String optimizer) {
        Scenes.LOUPE.plugins().stream()
                .filter(plugin -> plugin.id().equals("optimizer-" + optimizer))
                .forEach(plugin -> Scenes.LOUPE
                        .whyUnavailable(plugin)
                        .ifPresent(why -> Prerequisites.lacking(why, "LOUPE_NEEDS_G2O")));
    }

    private static ProblemFile.Outcome solve(Path file, String optimizer, int steps) {
        return Scenes.LOUPE.withOptimizer(
                optimizer, solver -> ProblemFile.read(file, Scenes.LOUPE).solve(solver, SolverSettings.steps(steps)));
    }

    @LongTest
    @ParameterizedTest
    @ValueSource(strings = {"ejml", "g2o"})
    void thePublishedProblemsReachTheirReferenceValues(String optimizer) throws IOException {
        need(optimizer);
        Map<String, double[]> references = Map.of(
                "sphere2500.g2o", new double[] {2_547_810, 727.149, 0.5},
                "parking-garage.g2o", new double[] {16_720, 1.23868, 0.5},
                "smallGrid3D.g2o", new double[] {115_958, 458.154, 0.5},
                "problem-49-7776-pre.txt", new double[] {Math.sqrt(2 * 850_912.0 / 31_843), 1.014, 3});
        for (Map.Entry<String, double[]> reference : references.entrySet()) {
            double[] values = reference.getValue();
            ProblemFile.Outcome outcome = solve(Recordings.path("optimiser/" + reference.getKey()), optimizer, 100);
            assertThat(outcome.before()).as(reference.getKey()).isCloseTo(values[0], withinPercentage(0.01));
            assertThat(outcome.after()).as(reference.getKey()).isCloseTo(values[1], withinPercentage(values[2]));
            assertThat(solve(Files.writeString(out.resolve("solved"), outcome.text()), optimizer, 0)
                            .before())
                    .isCloseTo(outcome.after(), withinPercentage(1e-4));
        }
    }

    private static final String POSES = "VERTEX_SE3:QUAT 5 0 0 0 0 0 0 1\nVERTEX_SE3:QUAT 9 3 0 0 0 0 0 1\n";
    private static final String EDGE = "EDGE_SE3:QUAT 5 9 1 0 0 0 0 0 1 1 0 0 0 0 0 1 0 0 0 0 1 0 0 0 1 0 0 1 0 1\n";

    @Test
    void theCommandKeepsIdsEdgesAndWhatIsFixed() throws IOException {
        Path file = Files.writeString(out.resolve("in.g2o"), POSES + "FIX 9\n" + EDGE);
        assertThat(Invocation.here("optimize", file, "--optimizer", "ejml", "--out", out.resolve("out.g2o"))
                        .exits(0)
                        .out())
                .contains("initial_chi2 4.000000", "final_chi2 0.000000");
        List<TextFile.Line> lines = TextFile.read(out.resolve("out.g2o"), 1).lines();
        assertThat(lines.get(0).afterWord().numbers())
                .containsExactly(new double[] {5, 2, 0, 0, 0, 0, 0, 1}, within(1e-6));
        assertThat(lines.get(1).afterWord().numbers()).containsExactly(9, 3, 0, 0, 0, 0, 0, 1);
        assertThat(lines.subList(2, lines.size())).map(TextFile.Line::text).containsExactly("FIX 9", EDGE.strip());
    }

    @Test
    void brokenProblemsAreExplained() {
        Map.of(
                        "VERTEX_SE2 0 0 0 0",
                        "'VERTEX_SE2' is not supported",
                        POSES,
                        "no EDGE_SE3:QUAT",
                        POSES + POSES,
                        "line 3: vertex 5 is given twice",
                        POSES + EDGE.replace("5 9", "5 8"),
                        "no vertex 8",
                        POSES + EDGE.replace("5 9", "5 5"),
                        "two different nodes",
                        POSES + EDGE.replace("0 1\n", "0 -1"),
                        "negative",
                        POSES + EDGE.substring(0, 40),
                        "needs 30 numbers",
                        "1 1 1\n0 0 5 5",
                        "need 16 more numbers",
                        "1 1 1\n0 3 5 5\n0 0 0 0 0 0 500 0 0\n0 0 -4",
                        "observation 1 names")
                .forEach((text, message) -> assertThatThrownBy(
                                () -> solve(Files.writeString(out.resolve("broken"), text), "ejml", 1))
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining(message));
    }

    @Test
    void twoRuntimesInOneJvmBothUseG2o() throws IOException {
        need("g2o");
        Path file = Files.writeString(out.resolve("in.g2o"), POSES + EDGE);
        ToDoubleFunction<Loupe> solved = loupe -> loupe.withOptimizer(
                "g2o",
                g2o -> ProblemFile.read(file, loupe)
                        .solve(g2o, SolverSettings.steps(9))
                        .after());
        assertThat(solved.applyAsDouble(Scenes.LOUPE)).isLessThan(1e-9);
        try (Loupe second = Loupe.open(List.of(Invocation.HOME.resolve("plugins")))) {
            assertThat(solved.applyAsDouble(second)).isLessThan(1e-9);
        }
        assertThat(solved.applyAsDouble(Scenes.LOUPE)).isLessThan(1e-9);
    }

    @LongTest
    @Test
    void withoutItsLibraryG2oIsListedAsUnavailableAndRefused() throws IOException {
        Path plugins = Files.createDirectory(out.resolve("plugins"));
        try (Stream<Path> jars = Files.list(Invocation.HOME.resolve("plugins"))) {
            for (Path jar : jars.toList()) {
                Files.copy(jar, plugins.resolve(jar.getFileName()));
            }
        }
        try (java.nio.file.FileSystem jar =
                java.nio.file.FileSystems.newFileSystem(plugins.resolve("loupe-optimizer-g2o.jar"))) {
            Files.deleteIfExists(jar.getPath("dev/loupe/g2o/libloupe_g2o.so"));
        }
        Function<List<String>, Invocation> loupe = arguments -> {
            ProcessBuilder command = Invocation.command(arguments.toArray());
            command.environment().put("LOUPE_JAVA_OPTS", "-Dloupe.home=" + out);
            return Invocation.of(command);
        };
        assertThat(loupe.apply(List.of("plugins")).exits(0).out()).containsPattern("optimizer-g2o.*\\n  unavailable: ");
        assertThat(loupe.apply(List.of("check", "lim", "--set", "optimizer=g2o"))
                        .exits(2)
                        .err())
                .contains("'g2o' is unavailable", "apt-get install libg2o-dev");
    }

    @LongTest
    @Test
    void g2oServesLimsWindowsAndLoop() {
        need("g2o");
        List<Pose> route = Route.roundBlock(Route.LAP + 25, 0.8);
        RunResult result = Scenes.run(Scenes.render(Town.of(2), route), "lim", "optimizer=g2o");
        assertThat(result.loops()).hasSize(1);
        Scenes.assertNoFalseLoop(result, route);
        assertThat(Scenes.score(result, route).get(Figure.ATE_SIM3)).isLessThan(0.15);
    }

    @LongTest
    @Test
    void g2oServesRittumsOnKitti04() {
        need("g2o");
        RealRun.of("kitti04", out, "--pipeline", "rittums", "--set", "optimizer=g2o")
                .holds(0.99, Map.of(Figure.ATE_SIM3, 1.5));
    }
}
