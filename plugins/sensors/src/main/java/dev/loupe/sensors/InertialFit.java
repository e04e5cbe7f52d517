package dev.loupe.sensors;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import dev.loupe.sensors.SparseFit.Equation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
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

    /** What vibration and a poor map's errors leave of it. */
    private static final double USUAL_NOISE = 0.1;

    private static final int ROUNDS = 5;

    private final int nodes;
    private final double[] times;
    private final double unit;

    /** The equations of each way from one node to the next, with their sigmas for a noise of density 1. */
    private final List<List<Equation>> spans = new ArrayList<>();

    private double[] solution;
    private double noise = INITIAL_NOISE;
    private double sigma = Double.POSITIVE_INFINITY;
    private double freeGravity = Double.NaN;

    /** Solves at once, between some of a path's frames. */
    InertialFit(CameraPath path, int[] frames, GyroAlignment mount) {
        nodes = frames.length;
        times = Arrays.stream(frames).mapToDouble(path::time).toArray();
        solution = new double[NODE_UNKNOWNS * nodes + 3];
        List<Pose> poses = Arrays.stream(frames).mapToObj(path::pose).toList();
        Map<Integer, Preintegration> covered = new TreeMap<>();
        double length = 0;
        for (int i = 0; i + 1 < nodes; i++) {
            double seconds = times[i + 1] - times[i];
            Preintegration forces = Preintegration.of(mount.imu(), times[i] - mount.offset(), seconds, mount.bias());
            if (forces.position().isFinite()) {
                covered.put(i, forces);
                length += poses.get(i).translation().distanceTo(poses.get(i + 1).translation());
            }
        }
        unit = length / Math.max(1, covered.size());
        covered.forEach((i, forces) -> spans.add(motion(i, poses.get(i), poses.get(i + 1), forces, mount)));
        boolean solved = spans.size() > NODE_UNKNOWNS / 2 && unit > 0;
        for (int round = 0; round < ROUNDS && solved; round++) {
            solved = solve(round == 0);
        }
    }

    private boolean solve(boolean first) {
        List<Equation> equations = priors(first);
        for (List<Equation> span : spans) {
            double density = first ? noise : Math.sqrt(noise * noise + misfit(span) / 9);
            span.forEach(one -> equations.add(new Equation(one.target(), density * one.sigma(), one.terms())));
        }
        SparseFit fit = new SparseFit();
        Optional<double[]> solved = fit.solve(solution.length, equations);
        if (solved.isEmpty()) {
            sigma = Double.POSITIVE_INFINITY;
            return false;
        }
        solution = solved.get();
        freeGravity = first ? gravity().norm() : freeGravity;
        double[] mean = new double[solution.length];
        Arrays.setAll(mean, i -> i % NODE_UNKNOWNS == SCALE ? 1.0 / nodes : 0);
        sigma = scale() > 0 ? Math.sqrt(fit.variance(mean)) / (scale() * unit) : Double.POSITIVE_INFINITY;
        // Of a span's six equations the velocity takes up three, and 2.37 is the median of a chi-square of three.
        double usual = Quantiles.median(spans.stream().mapToDouble(this::misfit).toArray());
        noise = Math.max(MIN_NOISE, Math.sqrt(usual / 2.37));
        return true;
    }

    /** The position's equation takes the mean of both velocities, so that the two equations' noises are independent. */
    private List<Equation> motion(int node, Pose from, Pose to, Preintegration forces, GyroAlignment mount) {
        List<Equation> equations = new ArrayList<>();
        int at = NODE_UNKNOWNS * node;
        double t = times[node + 1] - times[node];
        Vec3 offset = forces.position().minus(forces.velocity().times(t / 2));
        for (int axis = 0; axis < 3; axis++) {
            Vec3 along = Preintegration.AXES.get(axis);
            Vec3 inCamera = from.rotation().inverse().apply(along);
            Vec3 inImu = mount.cameraFromImu().inverse().apply(inCamera);
            Equation velocity = new Equation(forces.velocity().dot(inImu), Math.sqrt(t))
                    .term(at + NODE_UNKNOWNS + VELOCITY + axis, 1)
                    .term(at + VELOCITY + axis, -1)
                    .term(at + DOWN + axis, -t);
            Equation position = new Equation(offset.dot(inImu), Math.sqrt(t * t * t / 12))
                    .term(at + NODE_UNKNOWNS + VELOCITY + axis, -t / 2)
                    .term(at + VELOCITY + axis, -t / 2)
                    .term(at + SCALE, to.translation().minus(from.translation()).dot(along) / unit)
                    .terms(
                            NODE_UNKNOWNS * nodes,
                            to.rotation().inverse().apply(along).minus(inCamera));
            for (int k = 0; k < 3; k++) {
                double byBias = forces.velocityByBias().get(k).dot(inImu);
                velocity.term(at + BIAS + k, -byBias);
                position.term(
                        at + BIAS + k,
                        byBias * t / 2 - forces.positionByBias().get(k).dot(inImu));
            }
            Collections.addAll(equations, velocity, position);
        }
        return equations;
    }

    private double misfit(List<Equation> span) {
        return span.stream()
                .mapToDouble(one -> Math.pow(one.error(solution), 2))
                .sum();
    }

    /** In the first round gravity's size is free, and the scale is one number. */
    private List<Equation> priors(boolean first) {
        List<Equation> priors = new ArrayList<>();
        for (int k = 0; k < 3; k++) {
            priors.add(new Equation(0, BIAS_SIGMA).term(BIAS + k, 1));
            priors.add(new Equation(0, LEVER_SIGMA).term(NODE_UNKNOWNS * nodes + k, 1));
        }
        double scaleWalk = first ? 1e-4 : Math.max(1e-5, SCALE_WALK * Math.abs(scale()) * unit);
        for (int node = 0; node < nodes; node++) {
            int at = NODE_UNKNOWNS * node;
            for (int k = 0; k < NODE_UNKNOWNS; k++) {
                if (k < BIAS) {
                    // No span may reach this node.
                    priors.add(new Equation(0, 1e3).term(at + k, 1));
                } else if (node > 0) {
                    double walk = k < DOWN ? BIAS_WALK : k < SCALE ? DOWN_WALK : scaleWalk;
                    double change = walk * Math.sqrt(times[node] - times[node - 1]);
                    priors.add(new Equation(0, change).term(at + k, 1).term(at - NODE_UNKNOWNS + k, -1));
                }
            }
            if (!first) {
                Vec3 down = vector(at + DOWN).unit();
                priors.add(new Equation(GRAVITY, 0.02).terms(at + DOWN, down));
            }
        }
        return priors;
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

    /** The density of the forces that the fit leaves unexplained. */
    Misfit misfit() {
        return new Misfit(noise, USUAL_NOISE);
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
}
