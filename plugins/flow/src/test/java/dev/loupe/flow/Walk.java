package dev.loupe.flow;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Matcher;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.StatefulMapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.pose.PoseRefiner;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Mapper;
import dev.loupe.api.track.Initializer;
import dev.loupe.api.track.KeyframePolicy;
import dev.loupe.api.track.Relocalizer;
import dev.loupe.flow.Scene.Shot;
import dev.loupe.maps.MetricStore;
import dev.loupe.testkit.ClassPathParts;
import dev.loupe.testkit.FakeContext;
import dev.loupe.testkit.Samples;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The tracker's states on a {@link Scene}, with the shipped solvers, a mapper that only counts, and the truth. */
final class Walk implements Mapper {
    /** The usual step along the x axis. */
    static final double STEP = 0.05;

    private static final ClassPathParts PARTS = ClassPathParts.with();
    private static final PoseSolver FIVE_POINT = PARTS.make(PoseSolver.class, "five-point");
    private static final PoseSolver P3P = PARTS.make(PoseSolver.class, "p3p");
    private static final PoseRefiner REFINER = PARTS.make(PoseRefiner.class, "inverse-depth");
    private static final Initializer INITIALIZER = PARTS.make(Initializer.class, "two-view");
    private static final Matcher MATCHER = PARTS.make(Matcher.class, "ratio");

    final Scene scene = new Scene();
    final MapStore store = new StatefulMapStore(new MetricStore());
    final TrackerContext context;
    final KeyframeInserter keyframes;
    final FlowSearch flow;
    final WideBaselineSearch wide;
    TrackerState state;

    /** What the relocaliser answers. */
    Optional<Relocalizer.Location> place = Optional.empty();

    /** What the initialiser has been asked about. */
    final List<Initializer.Views> offered = new ArrayList<>();

    int settled;

    private final List<FramePose> reported = new ArrayList<>();
    private final Map<Integer, Pose> truth = new HashMap<>();

    Walk(Map<String, Object> changedOptions) {
        Map<String, Object> given = new HashMap<>(changedOptions);

        given.putAll(Map.of(
                "initialSolver", FIVE_POINT,
                "wideSolver", FIVE_POINT,
                "wideDetector", scene,
                "wideDescriptor", scene.descriptor(true),
                "wideMatcher", MATCHER));
        FlowOptions options = options(given);
        context = new TrackerContext(
                options,
                store,
                new FrameCameras(Scene.CAMERA, store, options.followZoom()),
                scene,
                scene.descriptor(false),
                MATCHER,
                scene,
                new TrackPoseEstimator(P3P, REFINER, options.maxError()),
                views -> {
                    offered.add(views);
                    return INITIALIZER.initialize(views);
                },
                (frame, features, hints, minInliers) -> place,
                new FakeContext(),
                reported::add);
        KeyframePolicy byDistance = (since, limits) -> since.baseline() >= limits.baseline();
        keyframes = new KeyframeInserter(context, store, byDistance, this);
        flow = new FlowSearch(context);
        wide = new WideBaselineSearch(context, flow, keyframes.recent());
        state = new Lost(context, keyframes, null);
    }

    /** The declared defaults, for every option that is not given. */
    private static FlowOptions options(Map<String, Object> given) {
        List<Object> values = new ArrayList<>();
        for (RecordComponent option : FlowOptions.class.getRecordComponents()) {
            String text = option.getAnnotation(Option.class).value();
            values.add(
                    given.containsKey(option.getName()) ? given.get(option.getName()) : parse(text, option.getType()));
        }
        try {
            return (FlowOptions) FlowOptions.class.getDeclaredConstructors()[0].newInstance(values.toArray());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot make the options", e);
        }
    }

    private static Object parse(String text, Class<?> type) {
        return switch (type.getName()) {
            case "int" -> Integer.valueOf(text);
            case "boolean" -> Boolean.valueOf(text);
            default -> Double.valueOf(text);
        };
    }

    /** A walk that has a map, and whose last frame, at x = 0, is no keyframe. */
    static Walk underWay(Map<String, Object> changedOptions) {
        Walk walk = new Walk(changedOptions);
        for (int i = -8; i <= 0; i++) {
            walk.take(Shot.at(i * STEP));
        }
        assertThat(walk.state).isInstanceOf(Tracking.class);
        assertThat(walk.store.keyframe(walk.last().reference()).frame()).isLessThan(8);
        return walk;
    }

    static Walk underWay() {
        return underWay(Map.of());
    }

    /** Films a frame without tracking it. */
    FlowFrame film(Shot shot) {
        Frame frame = scene.film(shot);
        truth.put(frame.index(), shot.worldFromCamera());
        return new FlowFrame(frame, context);
    }

    /** The poses that are reported for one more frame. */
    List<FramePose> take(Shot shot) {
        return take(film(shot));
    }

    List<FramePose> take(FlowFrame frame) {
        reported.clear();
        context.cameras().expect(frame);
        state = state.track(frame);
        return List.copyOf(reported);
    }

    /** As a search gets it. */
    LastFrame last() {
        return ((InMap) state).last.updatedFrom(store);
    }

    /** The true pose of a frame in a keyframe, in the unit of the first map. */
    Pose truePose(int frame, int keyframe) {
        double unit = store.keyframeCount() < 2
                ? 1
                : trueMotion(store.keyframe(1).frame(), 0).translation().norm();
        return trueMotion(frame, keyframe).scaled(1 / unit);
    }

    private Pose trueMotion(int frame, int keyframe) {
        return requireNonNull(truth.get(store.keyframe(keyframe).frame()))
                .inverse()
                .times(requireNonNull(truth.get(frame)));
    }

    /** In radians, or in lengths of the first baseline, which is about a fortieth of the scene's range. */
    double error(FramePose pose) {
        return Samples.gap(pose.poseIn(store, 0), truePose(pose.frame(), 0));
    }

    double error(Estimate estimate, LastFrame last, FlowFrame frame) {
        return error(estimate.poseOf(frame.index(), last.reference(), false));
    }

    @Override
    public void update(List<Keyframe> added) {
        throw new AssertionError("only the frame loop updates the mapper");
    }

    @Override
    public void settle() {
        settled++;
    }
}
