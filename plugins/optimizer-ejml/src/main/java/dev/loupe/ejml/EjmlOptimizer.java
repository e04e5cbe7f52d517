package dev.loupe.ejml;

import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.BundleSolution;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.optimize.PoseGraphSolution;
import dev.loupe.api.optimize.SolverReport;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.toolkit.LevenbergMarquardt;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Random;

/** Solves both kinds of problem. */
@Part(
        name = "ejml",
        doc =
                "Sparse Levenberg-Marquardt and dog-leg in pure Java: bundle adjustment by the Schur complement, and pose graphs.",
        offers = {Capability.FALLBACK, Capability.RESIDUALS})
public final class EjmlOptimizer implements Optimizer {
    private final RunContext context;

    @Inject
    public EjmlOptimizer(RunContext context) {
        this.context = context;
    }

    @Override
    public BundleSolution solve(BundleProblem problem, SolverSettings settings) {
        BundleAdjustment adjustment = new BundleAdjustment(problem, settings.loss(), context);
        return adjustment.solution(minimise(adjustment, settings));
    }

    @Override
    public List<double[]> drawPoseErrors(BundleProblem problem, Loss loss, int count, long seed) {
        return new BundleAdjustment(problem, loss, context).drawPoseErrors(count, new Random(seed));
    }

    @Override
    public boolean usesPositionPriors() {
        return true;
    }

    @Override
    public PoseGraphSolution solve(PoseGraph graph, SolverSettings settings) {
        GraphRelaxation relaxation = new GraphRelaxation(graph, settings.loss());
        return relaxation.solution(minimise(relaxation, settings));
    }

    private static SolverReport minimise(SparseProblem problem, SolverSettings settings) {
        return switch (settings.method()) {
            case LEVENBERG_MARQUARDT -> LevenbergMarquardt.minimise(problem, settings);
            case DOG_LEG -> DogLeg.minimise(problem, settings);
        };
    }
}
