package dev.loupe.api.optimize;

import dev.loupe.api.math.Similarity;
import java.util.List;

/**
 * The world-from-node poses of a {@link PoseGraph} after solving, under the same numbers.
 *
 * @param unknowns those of the graph's {@link Residuals}
 */
public record PoseGraphSolution(List<Similarity> nodes, SolverReport report, List<Double> unknowns) {
    public PoseGraphSolution {
        nodes = List.copyOf(nodes);
        unknowns = List.copyOf(unknowns);
    }

    public PoseGraphSolution(List<Similarity> nodes, SolverReport report) {
        this(nodes, report, List.of());
    }
}
