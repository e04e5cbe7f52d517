package dev.loupe.cli.problem;

import com.google.common.primitives.Doubles;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.optimize.PoseGraphSolution;
import dev.loupe.api.optimize.SolverReport;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.cli.batch.Outcome;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A pose graph in g2o's text format, in SE(3). */
final class G2oFile implements ProblemFile {
    private static final String VERTEX = "VERTEX_SE3:QUAT";
    private static final String EDGE = "EDGE_SE3:QUAT";
    private static final String FIX = "FIX";
    private static final int SIDE = 6;

    private final List<TextFile.Line> lines;
    private final Map<Long, Integer> nodeOfId = new LinkedHashMap<>();
    private final PoseGraph graph = new PoseGraph(PoseGraph.Group.SE3);

    /** With no FIX line the first vertex is held. */
    G2oFile(String name, List<TextFile.Line> lines) {
        this.lines = lines;
        for (TextFile.Line line : lines) {
            if (!List.of(VERTEX, EDGE, FIX).contains(tag(line))) {
                throw line.error("'" + tag(line) + "' is not supported: a pose graph has " + VERTEX + ", " + EDGE
                        + " and " + FIX + " lines, and a BAL problem starts with three counts");
            }
        }
        Set<Long> fixed = tagged(FIX)
                .flatMap(line -> Arrays.stream(line.afterWord().numbers()).mapToObj(id -> id(line, id)))
                .collect(Collectors.toSet());
        tagged(VERTEX).forEach(line -> {
            double[] row = numbers(line, 8);
            long id = id(line, row[0]);
            boolean held = fixed.isEmpty() ? nodeOfId.isEmpty() : fixed.contains(id);
            if (nodeOfId.put(id, graph.addNode(pose(line, row, 1), held)) != null) {
                throw line.error("vertex " + id + " is given twice");
            }
        });
        tagged(FIX).forEach(line -> Arrays.stream(line.afterWord().numbers()).forEach(id -> node(line, id)));
        tagged(EDGE).forEach(this::addEdge);
        if (graph.edges().isEmpty()) {
            throw new InputException(name + ": the graph has no " + EDGE + " line");
        }
    }

    private static String tag(TextFile.Line line) {
        return line.fields().get(0);
    }

    private Stream<TextFile.Line> tagged(String tag) {
        return lines.stream().filter(line -> tag(line).equals(tag));
    }

    private static double[] numbers(TextFile.Line line, int count) {
        return line.afterWord().numbers(count, tag(line));
    }

    private static long id(TextFile.Line line, double number) {
        if (number != Math.rint(number) || Math.abs(number) >= 0x1p53) {
            throw line.error("a vertex's id must be a whole number of at most 15 digits, not " + number);
        }
        return (long) number;
    }

    private int node(TextFile.Line line, double number) {
        Integer node = nodeOfId.get(id(line, number));
        if (node == null) {
            throw line.error("there is no vertex " + id(line, number));
        }
        return node;
    }

    private static Similarity pose(TextFile.Line line, double[] row, int at) {
        Rotation turn = Rotation.ofUnitQuaternion(row[at + 3], row[at + 4], row[at + 5], row[at + 6])
                .orElseThrow(() -> line.error("the quaternion is not of length 1"));
        return new Similarity(turn, new Vec3(row[at], row[at + 1], row[at + 2]), 1);
    }

    /** g2o's rotation error is a quaternion's x, y, z: half the rotation vector, while it is small. */
    private void addEdge(TextFile.Line line) {
        double[] row = numbers(line, 30);
        double[] information = new double[SIDE * SIDE];
        int next = 9;
        for (int i = 0; i < SIDE; i++) {
            for (int j = i; j < SIDE; j++) {
                information[SIDE * i + j] = row[next++] * (i < 3 ? 1 : 0.5) * (j < 3 ? 1 : 0.5);
                information[SIDE * j + i] = information[SIDE * i + j];
            }
        }
        try {
            graph.addEdge(node(line, row[0]), node(line, row[1]), pose(line, row, 2), information);
        } catch (IllegalArgumentException e) {
            throw line.error(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public String describe() {
        return "a pose graph of " + graph.nodes().size() + " poses and "
                + graph.edges().size() + " edges";
    }

    @Override
    public SolverReport minimise(Optimizer optimizer, SolverSettings settings) {
        return optimizer.solve(graph, settings).report();
    }

    @Override
    public Outcome solve(Optimizer optimizer, SolverSettings settings) {
        PoseGraphSolution solution = optimizer.solve(graph, settings);
        StringBuilder text = new StringBuilder();
        nodeOfId.forEach((id, node) -> {
            Vec3 t = solution.nodes().get(node).translation();
            double[] q = solution.nodes().get(node).rotation().quaternion();
            String pose = Doubles.join(" ", t.x(), t.y(), t.z(), q[0], q[1], q[2], q[3]);
            text.append(VERTEX + " " + id + " " + pose + "\n");
        });
        lines.stream()
                .filter(line -> !tag(line).equals(VERTEX))
                .forEach(line -> text.append(String.join(" ", line.fields())).append('\n'));
        return new Outcome(
                "chi2", chiSquared(graph.nodes()), chiSquared(solution.nodes()), solution.report(), text.toString());
    }

    /** As g2o defines it, so that the figure compares with its own tools'. */
    private double chiSquared(List<Similarity> nodes) {
        double sum = 0;
        for (PoseGraph.Edge edge : graph.edges()) {
            Similarity mismatch =
                    edge.aFromB().inverse().times(nodes.get(edge.a()).inverse()).times(nodes.get(edge.b()));
            Vec3 t = mismatch.translation();
            double[] q = mismatch.rotation().quaternion();
            double[] error = {t.x(), t.y(), t.z(), 2 * q[0], 2 * q[1], 2 * q[2]};
            double[] information = edge.information();
            for (int i = 0; i < information.length; i++) {
                sum += error[i / SIDE] * information[i] * error[i % SIDE];
            }
        }
        return sum;
    }
}
