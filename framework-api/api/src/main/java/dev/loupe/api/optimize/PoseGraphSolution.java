package dev.loupe.api.optimize;

import dev.loupe.api.math.Similarity;
import java.util.List;

/** The world-from-node poses of a {@link PoseGraph} after solving, under the same numbers. */
public record PoseGraphSolution(List<Similarity> nodes, SolverReport report) {
    public PoseGraphSolution {
        nodes = List.copyOf(nodes);
    }
}
