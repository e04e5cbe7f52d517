package dev.loupe.sensors;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Makes the camera's positions agree with the preintegrated forces. Once the rotations are known, that is linear in the
 * velocity, the accelerometer's bias, gravity and the scale at each keyframe, and in the IMU's place on the camera.
 * Bias, gravity and scale wander slowly, since the sensor warms up and the map drifts.
 */
final class InertialFit {
    static final double GRAVITY = 9.81;

    /** Where each of a node's unknowns begins. */
    private static final int VELOCITY = 0;

    private static final int BIAS = 3;
    private static final int DOWN = 6;
    private static final int SCALE = 9;
    private static final int NODE_UNKNOWNS = 10;

    /** In m/s² and metres. */
    private static final double BIAS_SIGMA = 0.2;

    private static final double LEVER_SIGMA = 0.1;

    /** In a root of a second: m/s², m/s² and a share. */
    private static final double BIAS_WALK = 0.003;

    private static final double DOWN_WALK = 0.002;
    private static final double SCALE_WALK = 0.001;

    /** The noise's density in m/s² a root of a hertz: at first, and at least. It takes in the map's errors too. */
    private static final double INITIAL_NOISE = 0.05;

    private static final double MIN_NOISE = 0.002;

    private static final int ROUNDS = 5;

    /** The way from one node to the next. {@code turn} is from the IMU's axes at its start to the world's. */
    private record Span(int node, double seconds, Pose from, Pose to, Rotation turn, Preintegration forces) {}

    private final int nodes;
    private final double[] times;
    private final double unit;
    private final List<List<Equation>> spans;
    private double[] solution;
    private double noise = INITIAL_NOISE;
    private double sigma = Double.POSITIVE_INFINITY;
    private double freeGravity = Double.NaN;

    /** Solves at once, between some of a path's frames. */
    InertialFit(CameraPath path, int[] frames, GyroAlignment mount) {
        nodes = frames.length;
        times = Arrays.stream(frames).mapToDouble(path::time).toArray();
        solution = new double[NODE_UNKNOWNS * nodes + 3];
        List<Span> ways = new ArrayList<>();
        for (int i = 0; i + 1 < nodes; i++) {
            double seconds = times[i + 1] - times[i];
            Preintegration forces = Preintegration.of(mount.imu(), times[i] - mount.offset(), seconds, mount.bias());
            Pose from = path.pose(frames[i]);
            if (forces.position().isFinite()) {
                ways.add(new Span(
                        i,
                        seconds,
                        from,
                        path.pose(frames[i + 1]),
                        from.rotation().times(mount.cameraFromImu()),
                        forces));
            }
        }
        unit = ways.stream()
                .mapToDouble(
                        span -> span.from().translation().distanceTo(span.to().translation()))
                .average()
                .orElse(0);
        spans = ways.stream().map(this::equations).toList();
        boolean solved = spans.size() > NODE_UNKNOWNS / 2 && unit > 0;
        for (int round = 0; round < ROUNDS && solved; round++) {
            solved = solve(round == 0);
        }
    }

    private boolean solve(boolean first) {
        SparseFit fit = new SparseFit(solution.length);
        spans.forEach(span ->
                addMotion(fit, span, first ? noise : noise * Math.sqrt(1 + misfit(span) / (9 * noise * noise))));
        addPriors(fit, first);
        Optional<double[]> solved = fit.solve();
        if (solved.isEmpty()) {
            sigma = Double.POSITIVE_INFINITY;
            return false;
        }
        solution = solved.get();
        freeGravity = first ? gravity().norm() : freeGravity;
        double[] mean = new double[solution.length];
        Arrays.setAll(mean, i -> i % NODE_UNKNOWNS == SCALE ? 1.0 / nodes : 0);
        double variance = fit.variance(mean);
        sigma = scale() > 0 ? Math.sqrt(variance) / (scale() * unit) : Double.POSITIVE_INFINITY;
        // Of a span's six equations the velocity takes up three, and 2.37 is the median of a chi-square of three.
        double usual = Quantiles.median(spans.stream().mapToDouble(this::misfit).toArray());
        noise = Math.max(MIN_NOISE, Math.sqrt(usual / 2.37));
        return true;
    }

    /** One equation along a world axis: its terms by unknown, its target, and its sigma for a noise of density 1. */
    private record Equation(Map<Integer, Double> terms, double target, double sigma) {}

    /**
     * The position's equation takes the mean of both velocities, which makes its noise independent of the velocity's.
     */
    private List<Equation> equations(Span span) {
        List<Equation> equations = new ArrayList<>();
        int at = NODE_UNKNOWNS * span.node();
        double t = span.seconds();
        for (int axis = 0; axis < 3; axis++) {
            Vec3 along = Preintegration.AXES.get(axis);
            Vec3 inBody = span.turn().inverse().apply(along);
            Map<Integer, Double> velocity = new TreeMap<>(Map.of(
                    at + NODE_UNKNOWNS + VELOCITY + axis, 1.0, at + VELOCITY + axis, -1.0, at + DOWN + axis, -t));
            Map<Integer, Double> position = new TreeMap<>(Map.of(
                    at + NODE_UNKNOWNS + VELOCITY + axis,
                    -t / 2,
                    at + VELOCITY + axis,
                    -t / 2,
                    at + SCALE,
                    span.to().translation().minus(span.from().translation()).dot(along) / unit));
            for (int k = 0; k < 3; k++) {
                Vec3 byBias = span.forces().velocityByBias().get(k);
                Vec3 lever = Preintegration.AXES.get(k);
                velocity.put(at + BIAS + k, -byBias.dot(inBody));
                Vec3 positionByBias = span.forces().positionByBias().get(k).minus(byBias.times(t / 2));
                position.put(at + BIAS + k, -positionByBias.dot(inBody));
                Vec3 swing = span.to()
                        .rotation()
                        .apply(lever)
                        .minus(span.from().rotation().apply(lever));
                position.put(NODE_UNKNOWNS * nodes + k, swing.dot(along));
            }
            equations.add(new Equation(velocity, span.forces().velocity().dot(inBody), Math.sqrt(t)));
            Vec3 offset =
                    span.forces().position().minus(span.forces().velocity().times(t / 2));
            equations.add(new Equation(position, offset.dot(inBody), Math.sqrt(t * t * t / 12)));
        }
        return equations;
    }

    private void addMotion(SparseFit fit, List<Equation> span, double density) {
        for (Equation equation : span) {
            fit.equation(equation.target(), density * equation.sigma());
            equation.terms().forEach(fit::term);
        }
    }

    /** The sum of a span's squared errors, for a noise of density 1. */
    private double misfit(List<Equation> span) {
        double sum = 0;
        for (Equation equation : span) {
            double error = -equation.target();
            for (Map.Entry<Integer, Double> term : equation.terms().entrySet()) {
                error += term.getValue() * solution[term.getKey()];
            }
            sum += Math.pow(error / equation.sigma(), 2);
        }
        return sum;
    }

    /** In the first round gravity's size is free, and the scale is one number. */
    private void addPriors(SparseFit fit, boolean first) {
        for (int k = 0; k < 3; k++) {
            fit.equation(0, BIAS_SIGMA).term(BIAS + k, 1);
            fit.equation(0, LEVER_SIGMA).term(NODE_UNKNOWNS * nodes + k, 1);
        }
        double scaleWalk = first ? 1e-4 : Math.max(1e-5, SCALE_WALK * Math.abs(scale()) * unit);
        for (int node = 0; node < nodes; node++) {
            int at = NODE_UNKNOWNS * node;
            for (int k = 0; k < NODE_UNKNOWNS; k++) {
                if (k < BIAS) {
                    // No span may reach this node.
                    fit.equation(0, 1e3).term(at + k, 1);
                } else if (node > 0) {
                    double walk = k < DOWN ? BIAS_WALK : k < SCALE ? DOWN_WALK : scaleWalk;
                    fit.equation(0, walk * Math.sqrt(times[node] - times[node - 1]))
                            .term(at + k, 1)
                            .term(at - NODE_UNKNOWNS + k, -1);
                }
            }
            if (!first) {
                Vec3 down = vector(at + DOWN).unit();
                fit.equation(GRAVITY, 0.02)
                        .term(at + DOWN, down.x())
                        .term(at + DOWN + 1, down.y())
                        .term(at + DOWN + 2, down.z());
            }
        }
    }

    private Vec3 vector(int at) {
        return new Vec3(solution[at], solution[at + 1], solution[at + 2]);
    }

    private Vec3 mean(int unknown) {
        return IntStream.range(0, nodes)
                .mapToObj(node -> vector(NODE_UNKNOWNS * node + unknown))
                .reduce(Vec3.ZERO, Vec3::plus)
                .times(1.0 / nodes);
    }

    /** Metres in a world unit, at one node. */
    double scale(int node) {
        return solution[NODE_UNKNOWNS * node + SCALE] / unit;
    }

    double scale() {
        return IntStream.range(0, nodes).mapToDouble(this::scale).average().orElse(0);
    }

    /**
     * As a share; infinite if there is no solution. Noise in the camera's positions shrinks the scale, by at most the
     * share of the motion that the fit leaves unexplained, so that counts too.
     */
    double scaleSigma() {
        return Math.hypot(sigma, 3 * spans.size() * sigma * sigma);
    }

    /** On the world's axes. */
    Vec3 gravity() {
        return mean(DOWN);
    }

    /** Its size before that was prescribed; NaN if there is no solution. */
    double measuredGravity() {
        return freeGravity;
    }

    Vec3 bias() {
        return mean(BIAS);
    }

    /** In m/s, on the world's axes. */
    Vec3 velocity(int node) {
        return vector(NODE_UNKNOWNS * node + VELOCITY);
    }

    double noise() {
        return noise;
    }
}
