package dev.loupe.sensors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.StatefulMapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.api.telemetry.KnownDistance;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.api.verdict.Reason;
import dev.loupe.ejml.EjmlOptimizer;
import dev.loupe.maps.MetricStore;
import dev.loupe.testkit.Samples;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The end of a run on level ground, mapped in an arbitrary frame and unit. One frame a second, each a keyframe. */
final class Drive implements ScaleCorrector.Recording, RunContext {
    static final int FRAMES = 40;
    static final double STEP_METRES = 5;
    static final GeoPoint START = new GeoPoint(49, 8, 100);
    static final Similarity MAP_FROM_EARTH =
            new Similarity(Rotation.exp(new Vec3(0.4, -1, 2)), new Vec3(3, 1, 2), 0.05);

    final List<Pose> truth = new ArrayList<>();
    final MapStore store = new StatefulMapStore(new MetricStore());
    final List<KnownDistance> distances = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();
    final List<Reason> doubts = new ArrayList<>();
    int firstKeyframe;

    private final List<SensorLog> logs = new ArrayList<>();
    private final Optimizer optimizer = new EjmlOptimizer(this);

    /** Round a steady bend, looking ahead, with no drift. */
    Drive() {
        this(i -> 0.05, Rotation.IDENTITY, 0);
    }

    /**
     * @param turn in radians, on the way to each frame
     * @param drift the share by which the map grows at each step
     */
    Drive(IntToDoubleFunction turn, Rotation vehicleFromCamera, double drift) {
        Samples samples = new Samples(1);
        Pose mount = new Pose(vehicleFromCamera, Vec3.ZERO);
        truth.add(new Pose(Rotation.exp(new Vec3(-Math.PI / 2, 0, 0)), Vec3.ZERO).times(mount));
        store.startMap(Samples.frame(0), samples.features(1));
        for (int i = 1; i < FRAMES; i++) {
            Pose ahead = new Pose(Rotation.exp(new Vec3(0, turn.applyAsDouble(i), 0)), new Vec3(0, 0, STEP_METRES));
            Pose step = mount.inverse().times(ahead).times(mount);
            truth.add(truth.get(i - 1).times(step));
            store.addKeyframe(
                    new Frame(i, i, Samples.frame(i).image()), samples.features(1), i - 1, step.scaled(1 + drift * i));
        }
        store.transform(0, MAP_FROM_EARTH.times(truth.get(0).toSimilarity()));
    }

    Vec3 place(int frame) {
        return truth.get(frame).translation();
    }

    Vec3 mapped(int frame) {
        return store.worldFromKeyframe(frame).translation();
    }

    double lengthOverTruth() {
        return mapped(0).distanceTo(mapped(FRAMES - 1)) / place(FRAMES - 1).norm();
    }

    /** Makes the map's unit the true metre, as another source would have. */
    void giveMetres(MetricScale scale) {
        store.transform(0, MAP_FROM_EARTH.inverse());
        store.setScale(0, scale);
    }

    /** A GPS's sample. */
    static Vec3 fix(Vec3 local) {
        GeoPoint place = START.toEarth(local);
        return new Vec3(place.latitude(), place.longitude(), place.altitude());
    }

    void concludeGps(boolean removeDrift, IntFunction<Vec3> position) {
        concludeGps(removeDrift, false, Samples.ALL_ROUND, i -> fix(position.apply(i)));
    }

    void concludeGps(boolean removeDrift, boolean upsideDown, CameraModel camera, IntFunction<Vec3> fix) {
        log(Sensor.GPS, fix);
        GpsCorrector.Options options = new GpsCorrector.Options(2.5, 0.15, true, removeDrift, upsideDown, optimizer);
        new GpsCorrector(options, store, Optional.empty(), camera, this).conclude(this);
    }

    void concludeSpeed(IntToDoubleFunction speed) {
        log(Sensor.SPEED, i -> new Vec3(speed.applyAsDouble(i), 0, 0));
        new SpeedCorrector(new SpeedCorrector.Options(0.01, true, optimizer), store, Optional.empty(), this)
                .conclude(this);
    }

    void concludeDistances() {
        new DistanceCorrector(new DistanceCorrector.Options(0.01), store, this).conclude(this);
    }

    private void log(Sensor sensor, IntFunction<Vec3> value) {
        SensorLog.Builder log = SensorLog.builder(sensor, "test");
        for (int i = 0; i < FRAMES; i++) {
            Vec3 sample = value.apply(i);
            log.add(i, sample.x(), sample.y(), sample.z());
        }
        logs.add(log.build());
    }

    @Override
    public void doubt(Reason reason) {
        doubts.add(reason);
    }

    @Override
    public List<FramePose> poses() {
        return IntStream.range(firstKeyframe, FRAMES)
                .mapToObj(i -> new FramePose(i, i, Pose.IDENTITY, 50))
                .toList();
    }

    @Override
    public double timeOf(FramePose pose) {
        return pose.frame();
    }

    @Override
    public int firstKeyframe() {
        return firstKeyframe;
    }

    @Override
    public List<KnownDistance> distances() {
        return distances;
    }

    @Override
    public Optional<MetricScale> scaleOf(int keyframe) {
        return store.scaleOf(keyframe);
    }

    @Override
    public void state(int keyframe, MetricScale scale) {
        assertThat(store.isMetric(keyframe)).isTrue();
        store.setScale(keyframe, scale);
    }

    @Override
    public boolean proceed(String step, double share) {
        return true;
    }

    @Override
    public long seed() {
        return 0;
    }

    @Override
    public OptionalDouble cameraHeight() {
        return OptionalDouble.empty();
    }

    @Override
    public Map<String, String> describe(Object part) {
        return Map.of();
    }

    @Override
    public void warn(String message) {
        warnings.add(message);
    }

    @Override
    public <T> Job<T> start(String stage, Supplier<T> work) {
        return work::get;
    }

    @Override
    public Optional<SensorLog> telemetry(Sensor sensor) {
        return logs.stream().filter(log -> log.sensor() == sensor).findFirst();
    }
}
