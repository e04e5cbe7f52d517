package dev.loupe.ejml;

import dev.loupe.api.math.Similarity;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.PoseGraph;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;

/** A pose graph with its current estimate. */
final class GraphRelaxation implements SparseProblem {
    private final List<PoseGraph.Edge> edges;
    private final List<DMatrixRMaj> informations;
    private final Loss loss;
    private final int dimension;
    private final int[] unknownOfNode;
    private final BlockSystem system;
    private final double[] diagonal;
    private List<Similarity> nodes;
    private List<Similarity> tried;

    GraphRelaxation(PoseGraph graph, Loss loss) {
        this.loss = loss;
        int side = graph.group().dimension();
        dimension = side;
        edges = graph.edges();
        informations = edges.stream()
                .map(edge -> DMatrixRMaj.wrap(side, side, edge.information()))
                .toList();
        nodes = graph.nodes();
        tried = nodes;
        unknownOfNode = Unknowns.number(nodes.size(), graph::isFixed);
        BlockSystem.Pattern pattern =
                new BlockSystem.Pattern(Arrays.stream(unknownOfNode).max().orElse(-1) + 1);
        for (PoseGraph.Edge edge : edges) {
            if (unknownOfNode[edge.a()] >= 0 && unknownOfNode[edge.b()] >= 0) {
                pattern.couple(unknownOfNode[edge.a()], unknownOfNode[edge.b()]);
            }
        }
        system = new BlockSystem(pattern, dimension);
        diagonal = new double[system.target().length];
    }

    List<Similarity> nodes() {
        return nodes;
    }

    @Override
    public double cost() {
        return costAt(nodes);
    }

    private double costAt(List<Similarity> estimate) {
        double cost = 0;
        for (int i = 0; i < edges.size(); i++) {
            cost += loss.cost(squared(i, errorOf(i, estimate).value()));
        }
        return cost;
    }

    private EdgeError errorOf(int index, List<Similarity> estimate) {
        PoseGraph.Edge edge = edges.get(index);
        return new EdgeError(estimate.get(edge.a()), estimate.get(edge.b()), edge.aFromB(), dimension);
    }

    private double squared(int edge, DMatrixRMaj error) {
        return VectorVectorMult_DDRM.innerProdA(error, informations.get(edge), error);
    }

    @Override
    public Optional<double[]> solve(double damping) {
        system.clear();
        IntStream.range(0, edges.size()).forEach(this::addEdge);

        Arrays.setAll(
                diagonal,
                i -> system.blocks()[system.offset(i / dimension, i / dimension) + i % dimension * (dimension + 1)]);
        system.damp(damping, diagonal);
        return system.solve();
    }

    @Override
    public double[] descent() {
        return system.target();
    }

    @Override
    public double[] diagonal() {
        return diagonal;
    }

    @Override
    public double curvature(double[] v) {
        double sum = 0;
        for (int i = 0; i < edges.size(); i++) {
            EdgeError error = errorOf(i, nodes);
            DMatrixRMaj change =
                    CommonOps_DDRM.mult(error.byA(), partOf(v, edges.get(i).a()), null);
            CommonOps_DDRM.multAdd(error.byB(), partOf(v, edges.get(i).b()), change);
            sum += loss.weight(squared(i, error.value())) * squared(i, change);
        }
        return sum;
    }

    private DMatrixRMaj partOf(double[] v, int node) {
        int first = unknownOfNode[node] * dimension;
        return first < 0
                ? new DMatrixRMaj(dimension, 1)
                : new DMatrixRMaj(Arrays.copyOfRange(v, first, first + dimension));
    }

    private void addEdge(int index) {
        EdgeError error = errorOf(index, nodes);
        DMatrixRMaj value = error.value();
        double weight = loss.weight(squared(index, value));
        int[] unknowns = {
            unknownOfNode[edges.get(index).a()], unknownOfNode[edges.get(index).b()]
        };
        DMatrixRMaj[] jacobians = {error.byA(), error.byB()};
        for (int row = 0; row < 2; row++) {
            if (unknowns[row] < 0) {
                continue;
            }
            DMatrixRMaj weighted = CommonOps_DDRM.multTransA(weight, jacobians[row], informations.get(index), null);
            addTo(system.target(), unknowns[row] * dimension, CommonOps_DDRM.mult(-1, weighted, value, null));
            for (int column = 0; column < 2; column++) {
                if (unknowns[column] >= 0 && unknowns[column] <= unknowns[row]) {
                    addTo(
                            system.blocks(),
                            system.offset(unknowns[row], unknowns[column]),
                            CommonOps_DDRM.mult(weighted, jacobians[column], null));
                }
            }
        }
    }

    private static void addTo(double[] sums, int offset, DMatrixRMaj matrix) {
        for (int i = 0; i < matrix.getNumElements(); i++) {
            sums[offset + i] += matrix.data[i];
        }
    }

    @Override
    public double costAfter(double[] steps) {
        tried = IntStream.range(0, nodes.size())
                .mapToObj(i -> unknownOfNode[i] < 0
                        ? nodes.get(i)
                        : EdgeError.stepped(nodes.get(i), steps, unknownOfNode[i] * dimension, dimension))
                .toList();
        return costAt(tried);
    }

    @Override
    public void accept() {
        nodes = tried;
    }
}
