package dev.loupe.ejml;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.optimize.PoseGraphSolution;
import dev.loupe.api.optimize.SolverReport;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A pose graph with its current estimate. */
final class GraphRelaxation implements SparseProblem {
    private record Edge(int a, int b, Similarity measuredInverse, double[] information) {}

    private final Edge[] edges;
    private final Loss loss;
    private final int side;
    private final int[] unknownOfNode;
    private final BlockSystem system;
    private final double[] diagonal;
    private final double[] steps;
    private final EdgeError error;
    private final double[] scratch;
    private final OwnResiduals residuals;
    private double[] own;
    private double[] triedOwn;
    private Similarity[] nodes;
    private Similarity[] tried;

    GraphRelaxation(PoseGraph graph, Loss loss) {
        this.loss = loss;
        side = graph.group().dimension();
        edges = graph.edges().stream()
                .map(edge -> new Edge(edge.a(), edge.b(), edge.aFromB().inverse(), edge.information()))
                .toArray(Edge[]::new);
        nodes = graph.nodes().toArray(Similarity[]::new);
        tried = nodes;
        residuals = new OwnResiduals(graph.residuals(), nodes.length, side);
        own = residuals.start();
        triedOwn = own;
        Unknowns unknowns = new Unknowns(residuals.nodeCount(), graph::isFixed);
        residuals.couple(unknowns);
        graph.edges().forEach(edge -> unknowns.couple(edge.a(), edge.b()));
        unknownOfNode = unknowns.ofNode();
        system = new BlockSystem(unknowns, side);
        diagonal = new double[system.target().length];
        steps = new double[diagonal.length];
        error = new EdgeError(side);
        scratch = new double[side];
    }

    PoseGraphSolution solution(SolverReport report) {
        return new PoseGraphSolution(
                List.of(nodes), report, Arrays.stream(own).boxed().toList());
    }

    private record NodePoses(Similarity[] nodes, EdgeError error) implements OwnResiduals.Poses {
        @Override
        public Pose worldFromCamera(int node) {
            return nodes[node].rigid();
        }

        @Override
        public Pose worldFromCamera(int node, double[] step) {
            return error.stepped(nodes[node], step, 0).rigid();
        }
    }

    private List<Prior> priors() {
        return residuals.linearised(new NodePoses(nodes, error), own, unknownOfNode);
    }

    @Override
    public double cost() {
        return costAt(nodes, own);
    }

    private double costAt(Similarity[] estimate, double[] values) {
        double cost = residuals.cost(new NodePoses(estimate, error), values);
        for (Edge edge : edges) {
            error.evaluate(estimate[edge.a()].inverse().times(estimate[edge.b()]), edge.measuredInverse());
            cost += loss.cost(squared(edge, error.value()));
        }
        return cost;
    }

    /** Fills the error's Jacobians, and returns the edge's weight. */
    private double linearise(Edge edge) {
        error.linearise(nodes[edge.a()].inverse().times(nodes[edge.b()]), edge.measuredInverse());
        return loss.weight(squared(edge, error.value()));
    }

    private double squared(Edge edge, double[] v) {
        double sum = 0;
        for (int i = 0; i < side; i++) {
            sum += v[i] * dot(v, edge.information(), side * i);
        }
        return sum;
    }

    private double dot(double[] u, double[] v, int at) {
        double sum = u[0] * v[at]
                + u[1] * v[at + 1]
                + u[2] * v[at + 2]
                + (u[3] * v[at + 3] + u[4] * v[at + 4] + u[5] * v[at + 5]);
        return side == 7 ? sum + u[6] * v[at + 6] : sum;
    }

    @Override
    public Solved solve(double damping) {
        system.clear();
        for (Edge edge : edges) {
            double weight = linearise(edge);
            addRows(edge, weight, unknownOfNode[edge.a()], error.byA(), unknownOfNode[edge.b()], error.byB());
            addRows(edge, weight, unknownOfNode[edge.b()], error.byB(), unknownOfNode[edge.a()], error.byA());
        }
        priors().forEach(prior -> prior.addTo(system, system.target()));
        Arrays.setAll(diagonal, i -> system.blocks()[system.diagonalAt(i)]);
        system.damp(damping, diagonal);
        return new Solved(system.solve(steps) ? Optional.of(steps) : Optional.empty(), system.target(), diagonal);
    }

    /** An edge's share of one of its nodes' rows of the normal equations. */
    private void addRows(Edge edge, double weight, int own, double[] byOwn, int other, double[] byOther) {
        if (own < 0) {
            return;
        }
        double[] blocks = system.blocks();
        int square = system.offset(own, own);
        int coupling = other >= 0 && other < own ? system.offset(own, other) : -1;
        for (int i = 0; i < side; i++) {
            // The weighted information times one column of the Jacobian.
            Arrays.fill(scratch, 0);
            for (int k = 0; k < side; k++) {
                addColumn(edge.information(), k, weight * byOwn[side * i + k]);
            }
            system.target()[side * own + i] -= dot(scratch, error.value(), 0);
            for (int j = 0; j <= i; j++) {
                blocks[square + side * i + j] += dot(scratch, byOwn, side * j);
            }
            for (int j = 0; j < side && coupling >= 0; j++) {
                blocks[coupling + side * i + j] += dot(scratch, byOther, side * j);
            }
        }
    }

    private void addColumn(double[] columns, int column, double factor) {
        for (int i = 0; i < side && factor != 0; i++) {
            scratch[i] += factor * columns[side * column + i];
        }
    }

    @Override
    public double curvature(double[] v) {
        double sum = priors().stream()
                .mapToDouble(prior -> Math.pow(prior.change(v), 2))
                .sum();
        for (Edge edge : edges) {
            double weight = linearise(edge);
            int a = side * unknownOfNode[edge.a()];
            int b = side * unknownOfNode[edge.b()];
            Arrays.fill(scratch, 0);
            for (int k = 0; k < side; k++) {
                addColumn(error.byA(), k, a < 0 ? 0 : v[a + k]);
                addColumn(error.byB(), k, b < 0 ? 0 : v[b + k]);
            }
            sum += weight * squared(edge, scratch);
        }
        return sum;
    }

    @Override
    public double costAfter(double[] step) {
        tried = new Similarity[nodes.length];
        Arrays.setAll(tried, i -> unknownOfNode[i] < 0 ? nodes[i] : error.stepped(nodes[i], step, unknownOfNode[i]));
        triedOwn = residuals.stepped(own, step, unknownOfNode);
        return costAt(tried, triedOwn);
    }

    @Override
    public void accept() {
        nodes = tried;
        own = triedOwn;
    }
}
