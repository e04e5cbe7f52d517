package dev.loupe.g2o;

import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.Intrinsics;
import dev.loupe.api.optimize.IntrinsicsJacobian;
import dev.loupe.api.optimize.PoseGraph;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Problems as the arrays of {@link NativeSolver}. */
final class FlatProblems {
    private FlatProblems() {}

    /** A bundle problem's unknowns, which a call overwrites. */
    record Bundle(BundleProblem problem, double[] cameras, double[] points, double[] intrinsics) {
        private static final int SET = 2 * Intrinsics.MOST;
        private static final int JACOBIAN = 1 + 4 * Intrinsics.MOST;

        static Bundle of(BundleProblem problem) {
            double[] points = new double[3 * problem.pointCount()];
            for (int i = 0; i < problem.pointCount(); i++) {
                problem.point(i).store(points, i);
            }
            double[] intrinsics = new double[SET * problem.intrinsics().size()];
            for (int set = 0; set < problem.intrinsics().size(); set++) {
                Intrinsics prior = problem.intrinsics().get(set);
                for (int term = 0; term < prior.size(); term++) {
                    intrinsics[SET * set + term] = prior.value(term);
                    intrinsics[SET * set + Intrinsics.MOST + term] = prior.sigma(term);
                }
            }
            return new Bundle(
                    problem,
                    flatten(
                            problem.cameraCount(),
                            i -> problem.cameraFromWorld(i).toSimilarity()),
                    points,
                    intrinsics);
        }

        double[] call(double[] request) {
            int[] ends = new int[2 * problem.observationCount()];
            double[] observations = new double[2 * ends.length];
            for (int i = 0; i < problem.observationCount(); i++) {
                Vec3 bearing = problem.bearing(i);
                ends[2 * i] = problem.cameraOf(i);
                ends[2 * i + 1] = problem.pointOf(i);
                observations[4 * i] = bearing.x();
                observations[4 * i + 1] = bearing.y();
                observations[4 * i + 2] = bearing.z();
                observations[4 * i + 3] = problem.sigma(i);
            }
            return NativeSolver.bundle(
                    cameras,
                    IntStream.range(0, problem.cameraCount()).map(this::hold).toArray(),
                    points,
                    ends,
                    observations,
                    intrinsics,
                    jacobians(),
                    priors(),
                    request);
        }

        private double[] priors() {
            return problem.positionPriors().stream()
                    .flatMapToDouble(prior -> {
                        Vec3 at = prior.position();
                        Vec3 along = prior.direction().times(1 / prior.sigma());
                        return DoubleStream.of(prior.camera(), at.x(), at.y(), at.z(), along.x(), along.y(), along.z());
                    })
                    .toArray();
        }

        private double[] jacobians() {
            double[] flat = new double[intrinsics.length == 0 ? 0 : JACOBIAN * problem.observationCount()];
            for (int at = 0; at < flat.length; at += JACOBIAN) {
                IntrinsicsJacobian jacobian =
                        problem.intrinsicsJacobian(at / JACOBIAN).orElse(null);
                flat[at] = jacobian == null ? -1 : jacobian.set();
                for (int term = 0;
                        jacobian != null && term < jacobian.ofBearing().size();
                        term++) {
                    Vec3 slope = jacobian.ofBearing().get(term);
                    System.arraycopy(
                            new double[] {slope.x(), slope.y(), slope.z(), jacobian.ofLogSigma()[term]},
                            0,
                            flat,
                            at + 1 + 4 * term,
                            4);
                }
            }
            return flat;
        }

        /** After a call: the intrinsics with their sigmas, and at 0 unless they were {@code moved}. */
        List<Intrinsics> solvedIntrinsics(boolean moved) {
            return IntStream.range(0, problem.intrinsics().size())
                    .mapToObj(set -> {
                        int size = problem.intrinsics().get(set).size();
                        int sigmas = SET * set + Intrinsics.MOST;
                        return new Intrinsics(
                                moved ? Arrays.copyOfRange(intrinsics, SET * set, SET * set + size) : new double[size],
                                Arrays.copyOfRange(intrinsics, sigmas, sigmas + size));
                    })
                    .toList();
        }

        private int hold(int camera) {
            if (problem.isFixed(camera)) {
                return NativeSolver.POSE_HELD;
            }
            return problem.isRotationFixed(camera) ? NativeSolver.ROTATION_HELD : NativeSolver.FREE;
        }
    }

    /** A pose graph's unknowns, which a call overwrites. */
    record Graph(PoseGraph graph, double[] nodes) {
        static Graph of(PoseGraph graph) {
            return new Graph(graph, flatten(graph.nodes().size(), graph.nodes()::get));
        }

        double[] call(double[] request) {
            List<PoseGraph.Edge> edges = graph.edges();
            int size = graph.group().dimension() * graph.group().dimension();
            int[] ends = new int[2 * edges.size()];
            double[] informations = new double[size * edges.size()];
            for (int i = 0; i < edges.size(); i++) {
                ends[2 * i] = edges.get(i).a();
                ends[2 * i + 1] = edges.get(i).b();
                System.arraycopy(edges.get(i).information(), 0, informations, size * i, size);
            }
            return NativeSolver.graph(
                    graph.group() == PoseGraph.Group.SIM3,
                    nodes,
                    IntStream.range(0, graph.nodes().size())
                            .map(i -> graph.isFixed(i) ? 1 : 0)
                            .toArray(),
                    ends,
                    flatten(edges.size(), i -> edges.get(i).aFromB()),
                    informations,
                    request);
        }
    }

    private static double[] flatten(int count, IntFunction<Similarity> transforms) {
        double[] flat = new double[NativeSolver.TRANSFORM * count];
        for (int i = 0; i < count; i++) {
            Similarity transform = transforms.apply(i);
            Vec3 t = transform.translation();
            double[] q = transform.rotation().quaternion();
            System.arraycopy(
                    new double[] {t.x(), t.y(), t.z(), q[0], q[1], q[2], q[3], transform.scale()},
                    0,
                    flat,
                    NativeSolver.TRANSFORM * i,
                    NativeSolver.TRANSFORM);
        }
        return flat;
    }

    static Similarity transformAt(double[] flat, int index) {
        int at = NativeSolver.TRANSFORM * index;
        return new Similarity(
                Rotation.ofQuaternion(flat[at + 3], flat[at + 4], flat[at + 5], flat[at + 6]),
                new Vec3(flat[at], flat[at + 1], flat[at + 2]),
                flat[at + 7]);
    }
}
