package dev.loupe.api.optimize;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Poses, numbered from 0 as added, and measured transforms between them. Filled by one thread, then only read.
 *
 * <p>An edge's error is the transform {@code measured^-1 * worldFromA^-1 * worldFromB}, written as its translation,
 * its rotation vector and, in Sim(3), the logarithm of its scale.
 */
public final class PoseGraph {
    /** What may change. */
    public enum Group {
        /** Position and orientation; scales stay as given. */
        SE3(6),
        /** Scale as well. */
        SIM3(7);

        private final int dimension;

        Group(int dimension) {
            this.dimension = dimension;
        }

        /** The length of an edge's error. */
        public int dimension() {
            return dimension;
        }
    }

    /** One measurement. */
    public static final class Edge {
        private final int a;
        private final int b;
        private final Similarity aFromB;
        private final double[] information;

        private Edge(int a, int b, Similarity aFromB, double[] information) {
            this.a = a;
            this.b = b;
            this.aFromB = aFromB;
            this.information = information;
        }

        public int a() {
            return a;
        }

        public int b() {
            return b;
        }

        public Similarity aFromB() {
            return aFromB;
        }

        /** A copy of the error's inverse covariance, row-major. */
        public double[] information() {
            return information.clone();
        }
    }

    private final Group group;
    private final List<Similarity> nodes = new ArrayList<>();
    private final BitSet fixedNodes = new BitSet();
    private final List<Edge> edges = new ArrayList<>();
    private final Map<Integer, Keyframe> keyframes = new HashMap<>();
    private final Residuals residuals;

    public PoseGraph(Group group) {
        this.group = group;
        residuals = new Residuals();
    }

    private PoseGraph(PoseGraph other, Residuals residuals) {
        this.residuals = residuals;
        group = other.group;
        nodes.addAll(other.nodes);
        fixedNodes.or(other.fixedNodes);
        edges.addAll(other.edges);
        keyframes.putAll(other.keyframes);
    }

    /** Returns the node's number. */
    public int addNode(Similarity worldFromNode, boolean fixed) {
        fixedNodes.set(nodes.size(), fixed);
        nodes.add(checked(worldFromNode));
        return nodes.size() - 1;
    }

    /** Adds a measurement with the inverse covariance of its error: symmetric, row-major, of the group's dimension. */
    public void addEdge(int a, int b, Similarity aFromB, double[] information) {
        if (a == b || information.length != group.dimension() * group.dimension()) {
            throw new IllegalArgumentException(
                    "an edge needs two different nodes and a square information matrix of size " + group.dimension());
        }
        for (int i = 0; i < information.length; i++) {
            if (!Double.isFinite(information[i]) || (i % (group.dimension() + 1) == 0 && information[i] < 0)) {
                throw new IllegalArgumentException(
                        "an information matrix must be finite, with no negative number on its diagonal");
            }
        }
        edges.add(new Edge(
                Objects.checkIndex(a, nodes.size()),
                Objects.checkIndex(b, nodes.size()),
                checked(aFromB),
                information.clone()));
    }

    private static Similarity checked(Similarity transform) {
        if (!(transform.scale() > 0) || !transform.apply(new Vec3(1, 1, 1)).isFinite()) {
            throw new IllegalArgumentException("not a finite transform with a positive scale: " + transform);
        }
        return transform;
    }

    public Group group() {
        return group;
    }

    /** Each node's world-from-node pose. */
    public List<Similarity> nodes() {
        return Collections.unmodifiableList(nodes);
    }

    public boolean isFixed(int node) {
        return fixedNodes.get(node);
    }

    public List<Edge> edges() {
        return Collections.unmodifiableList(edges);
    }

    /** Says which keyframe a node is, so that a {@link ResidualSource} can measure it. */
    public void setKeyframe(int node, Keyframe keyframe) {
        keyframes.put(Objects.checkIndex(node, nodes.size()), keyframe);
    }

    public Optional<Keyframe> keyframe(int node) {
        return Optional.ofNullable(keyframes.get(node));
    }

    /** A copy with these in place of its own. */
    public PoseGraph withResiduals(Residuals others) {
        return new PoseGraph(this, others.within(nodes.size()));
    }

    public Residuals residuals() {
        return residuals;
    }
}
