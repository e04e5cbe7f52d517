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
        Arrays.fill(couplings, COUPLING * observations.endOfMeasured(point), COUPLING * observations.end(point), 0);
    }

    /** Adds one observation of the point in hand. */
    void add(int observation, ObservationJacobian jacobian, double weight) {
        double[] p = jacobian.byPoint();
        double r0 = weight * jacobian.residual(0);
        double r1 = weight * jacobian.residual(1);
        for (int i = 0; i < 3; i++) {
            target[i] -= p[i] * r0 + p[3 + i] * r1;
            for (int j = 0; j <= i; j++) {
                normal[3 * i + j] += weight * (p[i] * p[j] + p[3 + i] * p[3 + j]);
            }
        }
        if (unknown(observation) >= 0) {
            addBlock(observation, jacobian.byCamera(), jacobian, weight, false);
        }
    }

    /** Adds what an observation says of the intrinsics whose {@code entry} its point has. */
    void addIntrinsics(int observation, int entry, ObservationJacobian jacobian, double weight) {
        double[] own = jacobian.byIntrinsics();
        addBlock(entry, own, jacobian, weight, true);
        if (unknown(observation) >= 0) {
            double[] c = jacobian.byCamera();
            int block = system.offset(unknown(entry), unknown(observation));
            for (int i = 0; i < 6; i++) {
                for (int j = 0; j < 6; j++) {
                    blocks[block + 6 * i + j] += weight * (own[i] * c[j] + own[6 + i] * c[6 + j]);
                }
            }
        }
    }

    void addPrior(Prior prior) {
        prior.addTo(system, descent);
        for (int i = 0; i < prior.places().length; i++) {
            diagonal[prior.places()[i]] += prior.weight() * prior.slopes()[i] * prior.slopes()[i];
        }
    }

    /** The marginal variance of the {@code i}th unknown, after a {@link #solve} that succeeded. */
    double variance(int i) {
        return system.inverseAt(i);
    }

    /** A draw of the cameras' errors, after a {@link #solve} that succeeded. */
    double[] draw(Random random) {
        return system.draw(random);
    }

    private void addBlock(int observation, double[] c, ObservationJacobian jacobian, double weight, boolean shared) {
        int unknown = unknown(observation);
        double[] p = jacobian.byPoint();
        double r0 = weight * jacobian.residual(0);
        double r1 = weight * jacobian.residual(1);

        int block = system.offset(unknown, unknown);
        for (int i = 0; i < 6; i++) {
            double c0 = weight * c[i];
            double c1 = weight * c[6 + i];
            cameraDescent[6 * unknown + i] -= c[i] * r0 + c[6 + i] * r1;
            cameraDiagonal[6 * unknown + i] += c0 * c[i] + c1 * c[6 + i];
            for (int j = 0; j <= i; j++) {
                blocks[block + 6 * i + j] += c0 * c[j] + c1 * c[6 + j];
            }
            for (int j = 0; j < 3; j++) {
                int at = COUPLING * observation + 3 * i + j;
                couplings[at] = (shared ? couplings[at] : 0) + (c0 * p[j] + c1 * p[3 + j]);
            }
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

        Vec3 reduced = Vec3.at(pointTargets, point);
        for (int a = observations.first(point); a < observations.end(point); a++) {
            int row = unknown(a);
            if (row < 0) {
                continue;
            }
            for (int i = 0; i < 6; i++) {
                Vec3 coupling = forward(point, Vec3.at(couplings, 6 * a + i));
                coupling.store(couplings, 6 * a + i);
                systemTarget[6 * row + i] -= coupling.dot(reduced);
            }
            for (int b = observations.first(point); b <= a; b++) {
                int column = unknown(b);
                if (column >= 0) {
                    subtractProduct(system.offset(row, column), a, b);
                }
                if (column == row && b != a) {
                    subtractProduct(system.offset(row, row), b, a);
                }
            }
        }
        Arrays.fill(normal, 0);
        Arrays.fill(target, 0);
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
