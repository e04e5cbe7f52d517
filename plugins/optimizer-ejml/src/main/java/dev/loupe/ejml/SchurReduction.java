package dev.loupe.ejml;

import dev.loupe.api.math.Vec3;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;

/**
 * Eliminates the points from the normal equations, one at a time, and recovers their steps from the cameras'.
 *
 * <p>With a point's block {@code L L'}, each observation's coupling {@code W} is kept as {@code W L'^-1}, so that the
 * complement is a plain product of two of them.
 */
final class SchurReduction {
    private static final int COUPLING = 18;

    private final BundleObservations observations;
    private final int[] unknownOfCamera;
    private final BlockSystem system;
    private final double[] diagonal;
    private final double[] descent;
    private final double[] steps;
    private final double[] couplings;
    private final double[] factors;
    private final double[] pointTargets;
    private final double[] blocks;
    private final double[] systemTarget;
    private final double[] cameraDiagonal;
    private final double[] cameraDescent;
    private final double[] normal = new double[9];
    private final double[] target = new double[3];

    SchurReduction(BundleObservations observations, int pointCount, Unknowns unknowns) {
        this.observations = observations;
        unknownOfCamera = unknowns.ofNode();
        for (int point = 0; point < pointCount; point++) {
            for (int a = observations.first(point); a < observations.end(point); a++) {
                for (int b = observations.first(point); b < a && unknown(a) >= 0; b++) {
                    unknowns.couple(observations.camera(a), observations.camera(b));
                }
            }
        }
        system = new BlockSystem(unknowns, 6);
        diagonal = new double[offsetOf(pointCount)];
        descent = new double[diagonal.length];
        steps = new double[diagonal.length];
        couplings = new double[COUPLING * observations.first(pointCount)];
        factors = new double[6 * pointCount];
        pointTargets = new double[3 * pointCount];
        blocks = system.blocks();
        systemTarget = system.target();
        cameraDiagonal = diagonal;
        cameraDescent = descent;
    }

    /** A shard: it eliminates some of the points on another thread, into sums of its own for the cameras. */
    SchurReduction(SchurReduction whole) {
        observations = whole.observations;
        unknownOfCamera = whole.unknownOfCamera;
        system = whole.system;
        diagonal = whole.diagonal;
        descent = whole.descent;
        steps = whole.steps;
        couplings = whole.couplings;
        factors = whole.factors;
        pointTargets = whole.pointTargets;
        blocks = new double[whole.blocks.length];
        systemTarget = new double[whole.systemTarget.length];
        cameraDiagonal = new double[systemTarget.length];
        cameraDescent = new double[systemTarget.length];
    }

    /** Adds a shard's sums to these, and leaves it empty. */
    void absorb(SchurReduction shard) {
        move(shard.blocks, blocks);
        move(shard.systemTarget, systemTarget);
        move(shard.cameraDiagonal, cameraDiagonal);
        move(shard.cameraDescent, cameraDescent);
    }

    private static void move(double[] from, double[] to) {
        for (int i = 0; i < from.length; i++) {
            to[i] += from[i];
            from[i] = 0;
        }
    }

    private int unknown(int observation) {
        return unknownOfCamera[observations.camera(observation)];
    }

    void clear() {
        system.clear();
        Arrays.fill(diagonal, 0);
        Arrays.fill(descent, 0);
    }

    /** Where a point's three numbers start in a vector of all unknowns, after six for each free camera. */
    int offsetOf(int point) {
        return system.target().length + 3 * point;
    }

    /** Takes a point in hand. */
    void begin(int point) {
        Arrays.fill(couplings, COUPLING * observations.first(point), COUPLING * observations.end(point), 0);
    }

    /** Adds one observation of the point in hand. */
    void add(int observation, ObservationJacobian jacobian, double weight) {
        double[] p = jacobian.byPoint();
        double r0 = weight * jacobian.residual(0);
        double r1 = weight * jacobian.residual(1);
        target[0] -= p[0] * r0 + p[3] * r1;
        target[1] -= p[1] * r0 + p[4] * r1;
        target[2] -= p[2] * r0 + p[5] * r1;
        normal[0] += weight * (p[0] * p[0] + p[3] * p[3]);
        normal[3] += weight * (p[1] * p[0] + p[4] * p[3]);
        normal[4] += weight * (p[1] * p[1] + p[4] * p[4]);
        normal[6] += weight * (p[2] * p[0] + p[5] * p[3]);
        normal[7] += weight * (p[2] * p[1] + p[5] * p[4]);
        normal[8] += weight * (p[2] * p[2] + p[5] * p[5]);
        if (unknown(observation) >= 0) {
            addBlock(observation, jacobian.byCamera(), jacobian, weight);
        }
    }

    /** Adds what an observation says of the intrinsics whose {@code entry} its point has. */
    void addIntrinsics(int observation, int entry, ObservationJacobian jacobian, double weight) {
        double[] own = jacobian.byIntrinsics();
        addBlock(entry, own, jacobian, weight);
        if (unknown(observation) >= 0) {
            addProduct(system.offset(unknown(entry), unknown(observation)), own, jacobian.byCamera(), weight);
        }
    }

    /** Adds the weighted product of two Jacobians, each of two rows of six, to a block. */
    private void addProduct(int block, double[] a, double[] b, double weight) {
        for (int i = 0; i < 6; i++) {
            double first = weight * a[i];
            double second = weight * a[6 + i];
            int at = block + 6 * i;
            blocks[at] += first * b[0] + second * b[6];
            blocks[at + 1] += first * b[1] + second * b[7];
            blocks[at + 2] += first * b[2] + second * b[8];
            blocks[at + 3] += first * b[3] + second * b[9];
            blocks[at + 4] += first * b[4] + second * b[10];
            blocks[at + 5] += first * b[5] + second * b[11];
        }
    }

    void addPrior(Prior prior) {
        prior.addTo(system, descent);
        for (int i = 0; i < prior.places().length; i++) {
            diagonal[prior.places()[i]] += prior.weight() * prior.slopes()[i] * prior.slopes()[i];
        }
    }

    /** Prepares the covariance, after a {@link #solve} that succeeded. */
    boolean factorise() {
        return system.factorise();
    }

    /** The marginal variance of the {@code i}th unknown, after a {@link #factorise} that succeeded. */
    double variance(int i) {
        return system.inverseAt(i);
    }

    /** A draw of the cameras' errors, after a {@link #factorise} that succeeded. */
    double[] draw(Random random) {
        return system.draw(random);
    }

    private void addBlock(int observation, double[] c, ObservationJacobian jacobian, double weight) {
        int unknown = unknown(observation);
        double[] p = jacobian.byPoint();
        double r0 = weight * jacobian.residual(0);
        double r1 = weight * jacobian.residual(1);

        addProduct(system.offset(unknown, unknown), c, c, weight);
        for (int i = 0; i < 6; i++) {
            double c0 = weight * c[i];
            double c1 = weight * c[6 + i];
            cameraDescent[6 * unknown + i] -= c[i] * r0 + c[6 + i] * r1;
            cameraDiagonal[6 * unknown + i] += c0 * c[i] + c1 * c[6 + i];
            int at = COUPLING * observation + 3 * i;
            couplings[at] += c0 * p[0] + c1 * p[3];
            couplings[at + 1] += c0 * p[1] + c1 * p[4];
            couplings[at + 2] += c0 * p[2] + c1 * p[5];
        }
    }

    /**
     * Eliminates the point whose observations were just added.
     *
     * @param atLimit whether its inverse range cannot fall any further
     */
    void eliminate(int point, double damping, boolean atLimit) {
        factorise(point, damping, atLimit);
        for (int i = 0; i < 3; i++) {
            diagonal[offsetOf(point) + i] = normal[4 * i];
            descent[offsetOf(point) + i] = i == 2 && factors[6 * point + 5] == 0 ? 0 : target[i];
        }

        for (int a = observations.first(point); a < observations.end(point); a++) {
            if (unknown(a) >= 0) {
                whiten(point, a);
                subtractRow(observations.first(point), a);
            }
        }
        Arrays.fill(normal, 0);
        Arrays.fill(target, 0);
    }

    /** Turns an observation's {@code W} into {@code W L'^-1}, and takes its part from its camera's target. */
    private void whiten(int point, int observation) {
        Vec3 reduced = Vec3.at(pointTargets, point);
        int row = 6 * unknown(observation);
        for (int i = 0; i < 6; i++) {
            Vec3 coupling = forward(point, Vec3.at(couplings, 6 * observation + i));
            coupling.store(couplings, 6 * observation + i);
            systemTarget[row + i] -= coupling.dot(reduced);
        }
    }

    /** The products of observation {@code a} with those of its point up to itself. */
    private void subtractRow(int first, int a) {
        int row = unknown(a);
        for (int b = first; b <= a; b++) {
            int column = unknown(b);
            if (column >= 0) {
                subtractProduct(system.offset(row, column), a, b);
            }
            if (column == row && b != a) {
                subtractProduct(system.offset(row, row), b, a);
            }
        }
    }

    /** Cholesky, with the diagonal stored inverted; a zero there holds that parameter still. */
    private void factorise(int point, double damping, boolean atLimit) {
        int f = 6 * point;
        factors[f] = inverseRoot(normal[0] * (1 + damping), normal[0]);
        factors[f + 1] = normal[3] * factors[f];
        factors[f + 2] = inverseRoot(normal[4] * (1 + damping) - factors[f + 1] * factors[f + 1], normal[4]);
        factors[f + 3] = normal[6] * factors[f];
        factors[f + 4] = (normal[7] - factors[f + 3] * factors[f + 1]) * factors[f + 2];
        factors[f + 5] = inverseRoot(
                normal[8] * (1 + damping) - factors[f + 3] * factors[f + 3] - factors[f + 4] * factors[f + 4],
                normal[8]);
        if (atLimit && forward(point, Vec3.at(target, 0)).z() < 0) {
            factors[f + 5] = 0;
        }
        forward(point, Vec3.at(target, 0)).store(pointTargets, point);
    }

    private static double inverseRoot(double pivot, double size) {
        return pivot > 1e-14 * size && pivot > 1e-18 ? 1 / Math.sqrt(pivot) : 0;
    }

    /** Solves {@code L x = v}. */
    private Vec3 forward(int point, Vec3 v) {
        int f = 6 * point;
        double x = v.x() * factors[f];
        double y = (v.y() - factors[f + 1] * x) * factors[f + 2];
        return new Vec3(x, y, (v.z() - factors[f + 3] * x - factors[f + 4] * y) * factors[f + 5]);
    }

    private void subtractProduct(int block, int a, int b) {

        double[] w = couplings;
        int q = COUPLING * b;
        for (int i = 0; i < 6; i++) {
            double x = w[COUPLING * a + 3 * i];
            double y = w[COUPLING * a + 3 * i + 1];
            double z = w[COUPLING * a + 3 * i + 2];
            int at = block + 6 * i;
            blocks[at] -= x * w[q] + y * w[q + 1] + z * w[q + 2];
            blocks[at + 1] -= x * w[q + 3] + y * w[q + 4] + z * w[q + 5];
            blocks[at + 2] -= x * w[q + 6] + y * w[q + 7] + z * w[q + 8];
            blocks[at + 3] -= x * w[q + 9] + y * w[q + 10] + z * w[q + 11];
            blocks[at + 4] -= x * w[q + 12] + y * w[q + 13] + z * w[q + 14];
            blocks[at + 5] -= x * w[q + 15] + y * w[q + 16] + z * w[q + 17];
        }
    }

    /** The step of all unknowns, once every point is eliminated. */
    SparseProblem.Solved solve(double damping) {
        Arrays.setAll(systemTarget, i -> systemTarget[i] + descent[i]);
        system.damp(damping, diagonal);
        boolean regular = system.solve(steps);
        for (int point = 0; regular && offsetOf(point) < steps.length; point++) {
            solvePoint(point, steps).store(steps, offsetOf(point) / 3);
        }
        return new SparseProblem.Solved(regular ? Optional.of(steps) : Optional.empty(), descent, diagonal);
    }

    private Vec3 solvePoint(int point, double[] cameraSteps) {
        double x = pointTargets[3 * point];
        double y = pointTargets[3 * point + 1];
        double z = pointTargets[3 * point + 2];
        for (int a = observations.first(point); a < observations.end(point); a++) {
            int unknown = unknown(a);
            for (int i = 0; i < 6 && unknown >= 0; i++) {
                double step = cameraSteps[6 * unknown + i];
                x -= couplings[COUPLING * a + 3 * i] * step;
                y -= couplings[COUPLING * a + 3 * i + 1] * step;
                z -= couplings[COUPLING * a + 3 * i + 2] * step;
            }
        }
        int f = 6 * point;
        z *= factors[f + 5];
        y = (y - factors[f + 4] * z) * factors[f + 2];
        return new Vec3((x - factors[f + 1] * y - factors[f + 3] * z) * factors[f], y, z);
    }
}
