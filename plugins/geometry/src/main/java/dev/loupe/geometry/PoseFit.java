package dev.loupe.geometry;

import dev.loupe.api.math.Pose;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.toolkit.LevenbergMarquardt;
import dev.loupe.toolkit.NormalEquations;
import java.util.Optional;

/** Refines one pose over a few parameters, with dense normal equations. */
abstract class PoseFit implements LevenbergMarquardt.Problem {
    private static final SolverSettings SETTINGS = SolverSettings.steps(10).withTolerance(1e-4);

    private final int[] data;
    private final Loss loss;
    private Pose current;
    private Pose tried;

    PoseFit(Pose start, int[] data, Loss loss) {
        this.data = data;
        this.loss = loss;
        current = start;
        tried = start;
    }

    /** In sigmas, squared. */
    abstract double error(Pose pose, int datum);

    private double cost(Pose pose) {
        double cost = 0;
        for (int i : data) {
            cost += loss.cost(error(pose, i));
        }
        return cost;
    }

    @Override
    public final double cost() {
        return cost(current);
    }

    abstract NormalEquations linearise(Pose pose);

    abstract Pose stepped(Pose pose, double[] step);

    final Pose solve() {
        LevenbergMarquardt.minimise(this, SETTINGS);
        return current;
    }

    @Override
    public final double tryStep(double damping) {
        Optional<double[]> step = linearise(current).solve(damping);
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
