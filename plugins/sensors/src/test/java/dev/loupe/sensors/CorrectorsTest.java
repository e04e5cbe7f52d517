package dev.loupe.sensors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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
import dev.loupe.ejml.EjmlOptimizer;
import dev.loupe.maps.MetricStore;
import dev.loupe.testkit.Samples;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each corrector on a level drive round a bend, mapped in an arbitrary frame and unit with no drift. */
class CorrectorsTest {
    private static final int FRAMES = 40;
    private static final double STEP_METRES = 5;
    private static final GeoPoint START = new GeoPoint(49, 8, 100);
    private static final Similarity MAP_FROM_EARTH =
            new Similarity(Rotation.exp(new Vec3(0.4, -1, 2)), new Vec3(3, 1, 2), 0.05);

    private final List<Pose> truth = new ArrayList<>();
    private final MapStore store = new StatefulMapStore(new MetricStore());
    private final Ending ending = new Ending();
    private final Optimizer optimizer = new EjmlOptimizer(ending);

    /** One frame a second, each a keyframe. */
    private final class Ending implements ScaleCorrector.Recording, RunContext {
        private final List<SensorLog> logs = new ArrayList<>();
        private final List<KnownDistance> distances = new ArrayList<>();
        private final List<String> warnings = new ArrayList<>();

        @Override
        public List<FramePose> poses() {
            return IntStream.range(0, FRAMES)
                    .mapToObj(i -> new FramePose(i, i, Pose.IDENTITY, 50))
                    .toList();
        }

        @Override
        public double timeOf(FramePose pose) {
            return pose.frame();
        }

        @Override
        public int firstKeyframe() {
            return 0;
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

    @BeforeEach
    void drive() {
        Samples samples = new Samples(1);
        Pose step = new Pose(Rotation.exp(new Vec3(0, 0.05, 0)), new Vec3(0, 0, STEP_METRES));
        truth.add(new Pose(Rotation.exp(new Vec3(-Math.PI / 2, 0, 0)), Vec3.ZERO));
        store.startMap(Samples.frame(0), samples.features(1));
        for (int i = 1; i < FRAMES; i++) {
            truth.add(truth.get(i - 1).times(step));
            store.addKeyframe(new Frame(i, i, Samples.frame(i).image()), samples.features(1), i - 1, step);
        }
        store.transform(0, MAP_FROM_EARTH.times(truth.get(0).toSimilarity()));
    }

    private void log(Sensor sensor, IntFunction<Vec3> value) {
        SensorLog.Builder log = SensorLog.builder(sensor, "test");
        for (int i = 0; i < FRAMES; i++) {
            Vec3 sample = value.apply(i);
            log.add(i, sample.x(), sample.y(), sample.z());
        }
        ending.logs.add(log.build());
    }

    private void concludeGps(boolean removeDrift, IntFunction<Vec3> position) {
        log(Sensor.GPS, i -> {
            GeoPoint place = START.toEarth(position.apply(i));
            return new Vec3(place.latitude(), place.longitude(), place.altitude());
        });
        new GpsCorrector(
                        new GpsCorrector.Options(2.5, 0.15, false, removeDrift, optimizer),
                        store,
                        Optional.empty(),
                        ending)
                .conclude(ending);
    }

    private double lengthOverTruth() {
        return store.worldFromKeyframe(0)
                        .translation()
                        .distanceTo(store.worldFromKeyframe(FRAMES - 1).translation())
                / truth.get(FRAMES - 1).translation().norm();
    }

    @Test
    void gpsPutsTheMapOnEarthInSpiteOfAWildFix() {
        concludeGps(false, i -> truth.get(i).translation().plus(new Vec3(i == 17 ? 80 : 0, 0, 0)));

        MetricScale scale = store.scaleOf(0).orElseThrow();
        assertThat(scale.source()).isEqualTo("gps");
        assertThat(scale.figures()).containsEntry("gps.outliers", 1.0);
        assertThat(scale.isVerticalMeasured()).isFalse();
        for (int i = 0; i < FRAMES; i++) {
            GeoPoint place = scale.origin()
                    .orElseThrow()
                    .toEarth(store.worldFromKeyframe(i).translation());
            assertThat(START.toLocal(place).distanceTo(truth.get(i).translation()))
                    .isLessThan(0.1);
        }
    }

    @Test
    void aWildFixDoesNotPullAwayAKeyframeThatNoLandmarksHold() {
        concludeGps(true, i -> truth.get(i).translation().plus(new Vec3(i == 17 ? 80 : 0, 0, 0)));

        Vec3 step = store.worldFromKeyframe(17)
                .translation()
                .minus(store.worldFromKeyframe(16).translation());
        assertThat(step.norm()).isCloseTo(STEP_METRES, within(0.1));
    }

    @Test
    void gpsKeepsABetterScaleAndAVerticalThatAnyCorrectorHasMeasured() {
        store.transform(0, MAP_FROM_EARTH.inverse());
        store.setScale(0, MetricScale.of("lidar", 1e-4).withLevelFrame());

        concludeGps(false, i -> truth.get(i).translation().times(1.01));

        MetricScale scale = store.scaleOf(0).orElseThrow();
        assertThat(scale.source()).isEqualTo("lidar");
        assertThat(scale.origin()).isPresent();
        assertThat(scale.isVerticalMeasured()).isTrue();
        assertThat(lengthOverTruth()).isCloseTo(1, within(1e-6));
    }

    @Test
    void aReceiverThatNeverMovedGivesNoScale() {
        concludeGps(false, i -> Vec3.ZERO);

        assertThat(store.isMetric(0)).isFalse();
        assertThat(ending.warnings).singleElement().asString().contains("stays at an arbitrary scale");
    }

    @Test
    void theSpeedGivesMetres() {
        log(Sensor.SPEED, i -> new Vec3(STEP_METRES, 0, 0));

        new SpeedCorrector(new SpeedCorrector.Options(0.01, true, optimizer), store, Optional.empty(), ending)
                .conclude(ending);

        assertThat(store.scaleOf(0).map(MetricScale::source)).contains("speed");
        assertThat(lengthOverTruth()).isCloseTo(1, within(1e-3));
    }

    @Test
    void aDistanceGivesMetresAndOneToAFrameWithNoPoseIsNamed() {
        ending.distances.add(
                new KnownDistance(0, 10, truth.get(10).translation().norm()));
        ending.distances.add(new KnownDistance(0, FRAMES, 7));

        new DistanceCorrector(new DistanceCorrector.Options(0.01), store, ending).conclude(ending);

        assertThat(store.scaleOf(0).map(MetricScale::source)).contains("distance");
        assertThat(lengthOverTruth()).isCloseTo(1, within(1e-9));
        assertThat(ending.warnings).singleElement().asString().contains("frame 40 has no pose");
    }
}
