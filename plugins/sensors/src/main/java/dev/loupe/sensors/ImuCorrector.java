package dev.loupe.sensors;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.telemetry.ScaleComparison;
import dev.loupe.api.telemetry.ScaleComparison.Claim;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.toolkit.loop.MapGraph;
import jakarta.inject.Inject;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** Aligns a finished map with an IMU's log. */
@Part(
        name = "imu",
        doc = "Metres and the vertical from an accelerometer and a gyroscope. The world's z then points up.",
        offers = {Capability.TELEMETRY, Capability.SCALE_FROM_IMU})
final class ImuCorrector extends SensorCorrector {
    /** Over a shorter span the jitter of the poses would drown the acceleration. */
    private static final double MIN_SPAN_SECONDS = 0.5;

    /** Smaller turns do not show how the IMU sits on the camera. */
    private static final double MIN_TURN_IN_SIGMAS = 4;

    /** In radians. A rigidly mounted IMU measures a short turn better than this. */
    private static final double MAX_TURN_ERROR = Math.toRadians(0.3);

    /** The share by which an accelerometer's gain is uncertain. */
    private static final double GAIN_SIGMA = 0.01;

    /** The share by which a bias and the fit's errors may change the gravity that is measured. */
    private static final double GRAVITY_SIGMA = 0.05;

    private static final double MAX_MATRIX_ERROR = 0.1;
    private static final String MISFIT = "imu-misfit";

    record Options(
            @Option(
                    value = "[]",
                    doc =
                            "The rotation from the IMU's axes to the camera's, as nine numbers row by row; empty to estimate it.")
            List<Double> cameraFromImu,

            @Option(
                    value = "0.1",
                    min = 0,
                    max = 1,
                    doc = "A map whose scale would be more uncertain than this share is left as it is.")
            double maxScaleSigma,

            @Option(value = "true", doc = "Whether to refine the IMU's clock from the motion.")
            boolean refineOffset,

            @Option(value = "ejml", doc = "Deforms the map if the pipeline has no optimizer.")
            Optimizer spareOptimizer) {
        Options {
            double[] given = numbers(cameraFromImu);
            if (given.length != 0 && (given.length != 9 || distanceFromRotation(given) > MAX_MATRIX_ERROR)) {
                throw new IllegalArgumentException(
                        "cameraFromImu must be the nine numbers of a rotation matrix, or empty");
            }
        }

        private static double[] numbers(List<Double> list) {
            return list.stream().mapToDouble(Double::doubleValue).toArray();
        }

        private static double distanceFromRotation(double[] matrix) {
            SimpleMatrix nearest = new SimpleMatrix(Rotation.nearest(matrix).matrix());
            return nearest.minus(new SimpleMatrix(matrix)).normF();
        }

        Optional<Rotation> rotation() {
            return cameraFromImu.isEmpty() ? Optional.empty() : Optional.of(Rotation.nearest(numbers(cameraFromImu)));
        }
    }

    private final Options options;
    private final Optimizer optimizer;

    @Inject
    ImuCorrector(Options options, MapStore store, Optional<Optimizer> optimizer, RunContext context) {
        super(store, context);
        this.optimizer = optimizer.orElse(options.spareOptimizer());
        this.options = options;
    }

    @Override
    public void conclude(Recording recording) {
        Optional<SensorLog> forces = context.telemetry(Sensor.ACCELEROMETER);
        Optional<SensorLog> rates = context.telemetry(Sensor.GYROSCOPE);
        for (MapFrame frame : mapsToMeasure(recording)) {
            if (forces.isPresent() && rates.isPresent()) {
                align(frame, frame.path(), new Imu(new Signal(forces.get()), new Signal(rates.get()), 1));
            } else {
                frame.lack("there is no log of both an accelerometer and a gyroscope (--imu FILE)");
            }
        }
    }

    private void align(MapFrame frame, CameraPath path, Imu imu) {
        GyroAlignment mount = GyroAlignment.of(imu, path, options.rotation(), options.refineOffset())
                .orElse(null);
        boolean clear = mount != null && mount.turns().along() > MIN_TURN_IN_SIGMAS * mount.noise();
        if (mount == null) {
            frame.lack("the IMU's log covers too few frames with a pose");
        } else if (!clear && mount.noise() > MAX_TURN_ERROR) {
            frame.refuse(
                    MISFIT,
                    "the gyroscope does not turn as the pictures do",
                    "The video may be stabilised, or the log belong to other footage, not be in rad/s, or need --time-offset");
        } else if (!clear && options.rotation().isEmpty()) {
            frame.lack(
                    "the camera turned too little to show how the IMU sits on it (the option cameraFromImu can say)");
        } else {
            int[] nodes = nodes(path);
            boolean spin = options.rotation().isEmpty() && mount.turns().across() < MIN_TURN_IN_SIGMAS * mount.noise();
            measure(frame, path, nodes, spin ? spunToFit(mount, path, nodes) : mount);
        }
    }

    /** Keyframes where there are any, since their poses are the best. */
    private int[] nodes(CameraPath path) {
        IntStream.Builder nodes = IntStream.builder().add(0);
        int last = 0;
        for (int i = 1; i < path.size(); i++) {
            double waited = path.time(i) - path.time(last);
            FramePose frame = path.frames().get(i);
            if (waited >= (store.keyframe(frame.keyframe()).frame() == frame.frame() ? 1 : 2) * MIN_SPAN_SECONDS) {
                nodes.add(i);
                last = i;
            }
        }
        return nodes.build().toArray();
    }

    /** A car turns about one axis only, so only the accelerations show which way its IMU faces. */
    static GyroAlignment spunToFit(GyroAlignment mount, CameraPath path, int[] nodes) {
        int[] some = Arrays.copyOf(nodes, Math.min(nodes.length, 200));
        return mount.spun(LineSearch.fine(
                angle -> new InertialFit(path, some, mount.spun(angle)).scaleSigma(), Math.PI, Math.PI / 6));
    }

    private void measure(MapFrame frame, CameraPath path, int[] nodes, GyroAlignment mount) {
        InertialFit fit = new InertialFit(path, nodes, mount);
        double gravities = fit.measuredGravity() / InertialFit.GRAVITY;
        if (Math.abs(gravities - 1) > 3 * GRAVITY_SIGMA) {
            frame.refuse(
                    MISFIT,
                    String.format(
                            Locale.ROOT,
                            "the accelerometer measures a gravity of %.2f, not 9.81",
                            fit.measuredGravity()),
                    ScaleComparison.unitOf("accelerometer", gravities, GRAVITY_SIGMA)
                                    .map(unit -> "That suggests a log in " + unit + ". ")
                                    .orElse("")
                            + "The log must be in m/s² and include gravity");
            return;
        }
        if (!fit.misfit().passes()) {
            frame.refuse(
                    MISFIT,
                    "the accelerometer does not accelerate as the camera does",
                    "It may have other axes or another clock than the gyroscope, or the path be wrong");
            return;
        }
        if (!(fit.scaleSigma() <= options.maxScaleSigma())) {
            frame.lack("the camera accelerated too little for the IMU to measure the scale");
            return;
        }
        double drift = frame.drift()
                .beyond(keyframe -> keyframe >= frame.recording().firstKeyframe()
                        && mount.imu()
                                .force(store.keyframe(keyframe).time() - mount.offset())
                                .isFinite());
        double own = Math.hypot(Math.hypot(fit.scaleSigma(), GAIN_SIGMA), drift);
        boolean saved = frame.hasSavedMetres();
        OptionalDouble sigma = frame.weigh(new Claim("imu", "the IMU", fit.scale(), own), !saved);
        if (!saved) {
            level(frame, path, nodes, fit, sigma);
            frame.state(scale -> scale.withLevelFrame().withFigure("imu.timeOffset", mount.offset()));
            stateVector(frame, "imu.cameraFromImu", mount.cameraFromImu().log());
            stateVector(
                    frame, "imu.gyroscopeBias", mount.bias().times(mount.imu().handedness()));
            stateVector(
                    frame, "imu.accelerometerBias", fit.bias().times(mount.imu().handedness()));
        }
    }

    /** Turns the map so that z points up. With no {@code sigma}, it keeps its scale. */
    private void level(MapFrame frame, CameraPath path, int[] nodes, InertialFit fit, OptionalDouble sigma) {
        boolean keepScale = sigma.isEmpty();
        Map<Integer, Double> scales = new TreeMap<>();
        for (int node = 0; node < nodes.length; node++) {
            int keyframe = path.frames().get(nodes[node]).keyframe();
            scales.put(keyframe, store.worldFromKeyframe(keyframe).scale() * fit.scale(node));
        }
        Vec3 up = fit.gravity().unit().times(-1);
        Vec3 sideways = path.pose(0).rotation().apply(new Vec3(1, 0, 0));
        Vec3 ahead = up.cross(sideways).norm() > 0.1 ? up.cross(sideways).unit() : up.perpendicular();
        frame.moveTo(new Similarity(
                Rotation.ofColumns(ahead.cross(up), ahead, up).inverse(), Vec3.ZERO, keepScale ? 1 : fit.scale()));
        if (!keepScale) {
            scales.values().removeIf(scale -> !(scale > 0));
            MapGraph.holdScales(store, frame.map(), optimizer, scales, keyframe -> GAIN_SIGMA);
            frame.credit("imu", sigma.getAsDouble());
        }
    }

    private static void stateVector(MapFrame frame, String name, Vec3 value) {
        frame.state(scale -> scale.withFigure(name + ".x", value.x())
                .withFigure(name + ".y", value.y())
                .withFigure(name + ".z", value.z()));
    }
}
