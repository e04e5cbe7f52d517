package dev.loupe.geometry;

import dev.loupe.api.math.Pose;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.toolkit.LevenbergMarquardt;
import dev.loupe.toolkit.NormalEquations;
import java.util.Optional;

/** Refines one pose over a few parameters, with dense normal equations. */
abstract class PoseFit implements LevenbergMarquardt.Problem {
    private static final SolverSettings SETTINGS = SolverSettings.steps(10).withTolerance(1e-4);

    private final int dimension;

    private Pose current;
    private Pose tried;

    PoseFit(Pose start, int dimension) {
        this.dimension = dimension;

        current = start;
        tried = start;
    }

    abstract double cost(Pose pose);

    @Override
    public final double cost() {
        return cost(current);
    }

    /** Adds a row for each residual. */
    abstract void linearise(Pose pose, NormalEquations equations);

    abstract Pose stepped(Pose pose, double[] step);

    final Pose solve() {
        LevenbergMarquardt.minimise(this, SETTINGS);
        return current;
    }

    @Override
    public final double tryStep(double damping) {
        NormalEquations equations = new NormalEquations(dimension);
        linearise(current, equations);
        Optional<double[]> step = equations.solve(damping);
        if (step.isEmpty()) {
            return Double.POSITIVE_INFINITY;
        }
        tried = stepped(current, step.get());
        return cost(tried);
    }

    @Override
    public final void accept() {
        current = tried;
    }
}
