package dev.loupe.scale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.StatefulMapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Mapper;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.telemetry.KnownDistance;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.maps.MetricStore;
import dev.loupe.testkit.FakeCamera;
import dev.loupe.testkit.FakeContext;
import dev.loupe.testkit.Samples;
import dev.loupe.testkit.sim.Renderer;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Both correctors on a short straight drive, mapped in a unit that shrinks as it goes. */
class RoadCorrectorsTest {
    private static final CameraModel CAMERA = new FakeCamera(640, 400, 420);
    private static final List<Pose> ROUTE = Route.straight(12, 0.8);
    private static final Renderer RENDERER = new Renderer(Town.of(1), CAMERA);
    private static final List<Image> PICTURES =
            ROUTE.stream().map(pose -> RENDERER.render(pose, 0)).toList();

    private final MapStore store = new StatefulMapStore(new MetricStore());
    private final FakeContext context = new FakeContext(Route.CAMERA_HEIGHT);

    private record Ending(MapStore store, boolean isRefined, double focalSigma) implements ScaleCorrector.Recording {
        Ending(MapStore store, boolean isRefined) {
            this(store, isRefined, 0);
        }

        @Override
        public List<FramePose> poses() {
            return List.of();
        }

        @Override
        public double timeOf(FramePose pose) {
            return pose.frame() / 10.0;
        }

        @Override
        public int firstKeyframe() {
            return 0;
        }

        @Override
        public List<KnownDistance> distances() {
            return List.of();
        }

        @Override
        public Optional<MetricScale> scaleOf(int keyframe) {
            return store.scaleOf(keyframe);
        }

        @Override
        public void state(int keyframe, MetricScale scale) {
            store.setScale(keyframe, scale);
        }

        @Override
        public boolean proceed(String step, double share) {
            return true;
        }
    }

    private record WideMapper(int windowSize) implements Mapper {
        @Override
        public void update(List<Keyframe> added) {}

        @Override
        public void settle() {}
    }

    private void drive(ScaleCorrector corrector) {
        drive(corrector, i -> 0.4 + 0.002 * i, Optional.empty());
    }

    /** {@code unit} gives the length that the map has for a metre at each frame. */
    private void drive(ScaleCorrector corrector, IntToDoubleFunction unit, Optional<MetricScale> saved) {
        Samples samples = new Samples(1);
        for (int i = 0; i < ROUTE.size(); i++) {
            Frame frame = new Frame(i, i / 10.0, PICTURES.get(i));
            if (i == 0) {
                store.startMap(frame, samples.features(1));
                saved.ifPresent(scale -> store.setScale(0, scale));
            } else {
                Pose step = ROUTE.get(i - 1).inverse().times(ROUTE.get(i));
                store.addKeyframe(frame, samples.features(1), i - 1, step.scaled(unit.applyAsDouble(i)));
            }
            corrector
                    .estimate(frame, new FramePose(i, i, Pose.IDENTITY, 100))
                    .ifPresent(estimate -> estimate.applyTo(store));
        }
    }

    private RoadCorrector road(Optional<Mapper> mapper, RunContext runContext) {
        return new RoadCorrector(new RoadCorrector.Options(1, 0.003, 100, 1), store, mapper, CAMERA, runContext);
    }

    @Test
    void theMapKnowsItsSourceAtOnceAndItsSigmaAtTheEnd() {
        RoadCorrector road = road(Optional.empty(), context);
        drive(road);
        assertThat(store.scaleOf(0).map(MetricScale::source)).contains(MetricScale.CAMERA_HEIGHT);

        road.conclude(new Ending(store, false));

        assertThat(store.scaleOf(0).orElseThrow().sigma()).isBetween(0.02, 0.05);
        assertThat(store.worldFromKeyframe(5).scale()).isCloseTo(1 / 0.41, within(0.1));
    }

    @Test
    void theFocalLengthsSigmaReachesTheScales() {
        RoadCorrector road = road(Optional.empty(), context);
        drive(road);

        road.conclude(new Ending(store, false, 0.2));

        assertThat(store.scaleOf(0).orElseThrow().sigma()).isBetween(0.2, 0.21);
        assertThat(context.doubts()).isEmpty();
    }

    @Test
    void heightsThatScatterGiveNoMetres() {
        RoadCorrector road = road(Optional.empty(), context);
        drive(road, i -> 0.4 * Math.pow(1.3, i), Optional.empty());

        road.conclude(new Ending(store, false));

        assertThat(store.isMetric(0)).isFalse();
        assertThat(context.doubts()).singleElement().asString().contains("road-misfit", "no metres");
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.7})
    void theRoadChecksTheScaleOfASavedMapThatIsFoundAtOnce(double unit) {
        RoadCorrector road = road(Optional.empty(), context);
        drive(road, i -> unit, Optional.of(MetricScale.of("gps", 0.01)));

        road.conclude(new Ending(store, false));

        assertThat(context.doubts())
                .hasSize(unit == 1 ? 0 : 1)
                .allMatch(reason -> reason.message().contains("by the saved map's gps"));
    }

    /** A second map starts at frame 2. It is either joined to the first and driven on, or left at once. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theWholeMapGetsItsMetresThoughAnotherInterruptsIt(boolean joined) {
        RoadCorrector road = road(Optional.empty(), context);
        Samples samples = new Samples(1);
        int keyframe = store.startMap(Samples.frame(0), samples.features(1));
        int stray = MapView.NONE;
        for (int i = 1; i < ROUTE.size(); i++) {
            Frame frame = new Frame(i, i / 10.0, PICTURES.get(i));
            if (i == 2) {
                stray = store.startMap(frame, samples.features(1));
            }
            Pose step = ROUTE.get(i - 1).inverse().times(ROUTE.get(i)).scaled(0.4);
            if (i == 2 && joined) {
                // The drive goes on in the younger map, whose unit is a third of the older one's.
                store.link(new Link(keyframe, stray, step.toSimilarity().withScale(1 / 3.0), Link.Kind.LOOP));
                keyframe = stray;
            } else {
                keyframe =
                        store.addKeyframe(frame, samples.features(1), keyframe, step.scaled(joined && i > 2 ? 3 : 1));
            }
            road.estimate(frame, new FramePose(i, keyframe, Pose.IDENTITY, 100))
                    .ifPresent(estimate -> estimate.applyTo(store));
        }

        assertThat(store.isMetric(0)).isTrue();
        Vec3 firstStep = store.worldFromKeyframe(1)
                .translation()
                .minus(store.worldFromKeyframe(0).translation());
        assertThat(firstStep.norm()).isCloseTo(0.8, within(0.04));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 20})
    void theKeyframesOfTheMappersWindowShareOneScale(int windowSize) {
        drive(road(Optional.of(new WideMapper(windowSize)), context));

        double change =
                store.worldFromKeyframe(9).scale() / store.worldFromKeyframe(1).scale() - 1;
        assertThat(Math.abs(change) < 1e-9).isEqualTo(windowSize > 0);
    }

    @Test
    void aMissingHeightIsWorthAWarningOnlyWhileTheMapHasNoMetres() {
        FakeContext before = new FakeContext();
        FakeContext after = new FakeContext();
        store.startMap(Samples.frame(0), new Samples(1).features(1));

        road(Optional.empty(), before);
        store.markMetric(0);
        road(Optional.empty(), after);

        assertThat(before.warnings()).singleElement().asString().contains("arbitrary units");
        assertThat(after.warnings()).isEmpty();
    }

    @Test
    void theGroundPlaneSaysWhenItCannotSmooth() {
        GroundPlaneCorrector plane = new GroundPlaneCorrector(
                new GroundPlaneCorrector.Options(0.05, 0.1, 0.02, 15, 15, true),
                store,
                Optional.of(store),
                Optional.empty(),
                CAMERA,
                context);
        drive(plane);

        plane.conclude(new Ending(store, true));
        plane.conclude(new Ending(store, false));

        assertThat(context.warnings())
                .satisfiesExactly(
                        first -> assertThat(first).contains("no effect", "refinement"),
                        second -> assertThat(second).contains("no effect", "no optimizer"));
    }
}
