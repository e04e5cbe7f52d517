package dev.loupe.cli;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.input.InputException;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.cli.problem.ProblemFile;
import dev.loupe.runtime.Loupe;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code loupe optimize}. */
@Command(name = "optimize", description = "Solve a .g2o pose graph or a BAL problem, and write it in the same format.")
final class OptimizeCommand extends PluginCommand {
    private static final double TOLERANCE = 1e-7;

    @Parameters(paramLabel = "FILE", description = "The problem.")
    private Path file = Path.of("");

    @Option(names = "--optimizer", paramLabel = "NAME", description = "Default: ${DEFAULT-VALUE}.")
    private String optimizer = "ejml";

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "The solved problem. Without it only the figures are printed.")
    private @Nullable Path out;

    @Option(names = "--steps", paramLabel = "N", description = "The most steps to try. Default: ${DEFAULT-VALUE}.")
    private int steps = 200;

    @Option(names = "--dog-leg", description = "Use dog-leg, not Levenberg-Marquardt.")
    private boolean dogLeg;

    @Override
    int call(Loupe loupe) throws IOException {
        if (steps < 0) {
            throw new InputException("--steps must be 0 or more, not " + steps);
        }

        SolverSettings settings = SolverSettings.steps(steps)
                .withTolerance(TOLERANCE)
                .withMethod(dogLeg ? SolverSettings.Method.DOG_LEG : SolverSettings.Method.LEVENBERG_MARQUARDT);
        return loupe.withOptimizer(optimizer, solver -> {
            ProblemFile problem = ProblemFile.read(file, loupe);
            Optional<OutputFile> target = Optional.ofNullable(out).map(OutputFile::open);
            err().println("solving " + problem.describe());
            ProblemFile.Outcome outcome = problem.solve(solver, settings);
            if (!Double.isFinite(outcome.report().finalCost())) {
                throw new InputException(file + ": the cost is not finite; does a point lie at a camera's centre?");
            }
            target.ifPresent(place -> write(place, outcome.text()));
            out().printf(
                            Locale.ROOT,
                            "initial_%s %.6f%nfinal_%1$s %.6f%nsteps %d%nconverged %b%n",
                            outcome.figure(),
                            outcome.before(),
                            outcome.after(),
                            outcome.report().steps(),
                            outcome.report().converged());
            return ExitStatus.DONE;
        });
    }

    private void write(OutputFile target, String text) {
        try {
            target.writeText(writer -> writer.write(text));
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "cannot write " + InputException.of(requireNonNull(out), e).getMessage(), e);
        }
    }
}
