package dev.loupe.cli;

import dev.loupe.api.input.InputException;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.cli.problem.ProblemFile;
import dev.loupe.runtime.Loupe;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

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
    int call(Loupe loupe) {
        if (steps < 0) {
            throw new InputException("--steps must be 0 or more, not " + steps);
        }

        SolverSettings settings = SolverSettings.steps(steps)
                .withTolerance(TOLERANCE)
                .withMethod(dogLeg ? SolverSettings.Method.DOG_LEG : SolverSettings.Method.LEVENBERG_MARQUARDT);
        ProblemFile problem = ProblemFile.read(file, loupe);
        OutputFile target = out == null ? null : OutputFile.open(out);
        ProblemFile.Outcome outcome = loupe.withOptimizer(optimizer, solver -> {
            err().println("solving " + problem.describe());
            return problem.solve(solver, settings);
        });
        if (!Double.isFinite(outcome.report().finalCost())) {
            throw new InputException(file + ": the cost is not finite; does a point lie at a camera's centre?");
        }
        if (target != null) {
            target.writeText(outcome.text());
        }
        out().printf(Locale.ROOT, "initial_%s %.6f%n", outcome.figure(), outcome.before());
        out().printf(Locale.ROOT, "final_%s %.6f%n", outcome.figure(), outcome.after());
        out().println("steps " + outcome.report().steps());
        out().println("converged " + outcome.report().converged());
        return ExitStatus.DONE;
    }
}
