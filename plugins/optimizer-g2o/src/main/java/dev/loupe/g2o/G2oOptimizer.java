package dev.loupe.g2o;

import dev.loupe.api.input.InputException;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.BundleSolution;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.optimize.PoseGraphSolution;
import dev.loupe.api.optimize.Residuals;
import dev.loupe.api.optimize.SolverReport;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.plugin.Part;
import jakarta.inject.Inject;
import java.util.stream.IntStream;

/** Hands both kinds of problem to g2o. */
@Part(
        name = "g2o",
        doc = "The g2o library through JNI: Levenberg-Marquardt and dog-leg, for bundle adjustment and pose graphs.")
final class G2oOptimizer implements Optimizer {
    @Inject
    G2oOptimizer() {
        NativeLibrary.problem().ifPresent(why -> {
            throw new InputException("optimizer 'g2o' is unavailable: " + why);
        });
    }

    @Override
    public BundleSolution solve(BundleProblem problem, SolverSettings settings) {
        refuse(problem.residuals());
        FlatProblems.Bundle flat = FlatProblems.Bundle.of(problem);
        SolverReport report = report(flat.call(NativeSolver.request(settings)));
        boolean better = report.finalCost() < report.initialCost();
        return new BundleSolution(
                IntStream.range(0, problem.cameraCount())
                        .mapToObj(i -> better && !problem.isFixed(i)
                                ? FlatProblems.transformAt(flat.cameras(), i).rigid()
                                : problem.cameraFromWorld(i))
                        .toList(),
                better ? flat.points() : FlatProblems.Bundle.of(problem).points(),
                report,
                flat.solvedIntrinsics(better));
    }

    @Override
    public boolean usesPositionPriors() {
        return true;
    }

    @Override
    public PoseGraphSolution solve(PoseGraph graph, SolverSettings settings) {
        refuse(graph.residuals());
        FlatProblems.Graph flat = FlatProblems.Graph.of(graph);
        SolverReport report = report(flat.call(NativeSolver.request(settings)));
        boolean better = report.finalCost() < report.initialCost();
        return new PoseGraphSolution(
                IntStream.range(0, graph.nodes().size())
                        .mapToObj(i -> better && !graph.isFixed(i)
                                ? FlatProblems.transformAt(flat.nodes(), i)
                                : graph.nodes().get(i))
                        .toList(),
                report);
    }

    /** Where g2o found nothing better, the problem is handed back as it was. */
    private static SolverReport report(double[] answer) {
        return new SolverReport(
                answer[0], answer[1] < answer[0] ? answer[1] : answer[0], (int) answer[2], answer[3] != 0);
    }

    private static void refuse(Residuals residuals) {
        if (!residuals.terms().isEmpty()) {
            throw new IllegalArgumentException("optimizer 'g2o' does not solve a plugin's own residuals; 'ejml' does");
        }
    }
}
