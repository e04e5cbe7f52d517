package dev.loupe.refinement;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.StatefulMapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.slam.LoopVerifier;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.api.slam.MapMerger;
import dev.loupe.api.slam.Refiner;
import dev.loupe.maps.MetricStore;
import dev.loupe.testkit.ClassPathParts;
import dev.loupe.testkit.FakeContext;
import dev.loupe.testkit.Samples;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The refiner's steps on exact features of a wall of points, along which a camera moves sideways. */
class GlobalRefinerTest {
    private static final double WALL_METRES = 60;
    private static final double SEEN_METRES = 3;
    private static final int POINTS = 1200;

    @AutoClose
    private static final ClassPathParts PARTS =
            ClassPathParts.with("detector=fast", "descriptor=brief", "matcher=ratio", "optimizer=ejml");

    private final Samples samples = new Samples(1);
    private final List<Vec3> points = Stream.generate(
                    () -> new Vec3(samples.uniform(0, WALL_METRES), samples.uniform(-3, 3), samples.uniform(6, 10)))
            .limit(POINTS)
            .toList();
    private final Descriptors rows = samples.descriptors(POINTS);
    private final MapStore store = new StatefulMapStore(new MetricStore());
    private final List<Double> truth = new ArrayList<>();
    private final List<Loop> closed = new ArrayList<>();
    private final List<Frame> shown = new ArrayList<>();
    private Optional<Image> picture = Optional.empty();

    /** A pass with a keyframe at each metre and landmarks of its own. It starts a map, or follows on with an error. */
    private int pass(int from, int count, int direction, double unit, OptionalDouble error) {
        int first = store.keyframeCount();
        Map<Integer, Integer> landmarks = new HashMap<>();
        for (int n = 0; n < count; n++) {
            double x = from + direction * n;
            int[] seen = IntStream.range(0, POINTS)
                    .filter(i -> Math.abs(points.get(i).x() - x) < SEEN_METRES)
                    .toArray();
            List<Vec3> inCamera = Arrays.stream(seen)
                    .mapToObj(i -> points.get(i).minus(new Vec3(x, 0, 0)).times(1 / unit))
                    .toList();
            Features features = Samples.features(inCamera, rows.select(seen));
            int id = first + n;
            if (n == 0 && error.isEmpty()) {
                store.startMap(Samples.frame(id), features);
            } else {
                Vec3 step = new Vec3(x - truth.get(id - 1), n == 0 ? error.getAsDouble() : 0, 0);
                store.addKeyframe(
                        Samples.frame(id), features, id - 1, new Pose(Rotation.IDENTITY, step.times(1 / unit)));
            }
            truth.add(x);
            for (int feature = 0; feature < seen.length; feature++) {
                Integer known = landmarks.get(seen[feature]);
                if (known == null) {
                    landmarks.put(seen[feature], store.addLandmark(id, feature, inCamera.get(feature)));
                } else {
                    store.observe(known, id, feature);
                }
            }
        }
        return first;
    }

    private int map(int from, int count, double unit) {
        return pass(from, count, 1, unit, OptionalDouble.empty());
    }

    /** Knows the truth. It answers only about the keyframes that {@code recognised} allows. */
    private LoopDetector detector(IntPredicate recognised) {
        return new LoopDetector() {
            @Override
            public List<LoopCandidate> detect(Keyframe keyframe, Optional<Frame> frame, IntPredicate eligible) {
                return List.of();
            }

            @Override
            public List<LoopCandidate> recognise(Frame frame, Features features) {
                shown.add(frame);
                return IntStream.range(0, truth.size())
                        .filter(id ->
                                recognised.test(frame.index()) && truth.get(id).equals(truth.get(frame.index())))
                        .mapToObj(id -> new LoopCandidate(id, 1, Matches.NONE))
                        .toList();
            }
        };
    }

    private final Refiner.Recording recording = new Refiner.Recording() {
        @Override
        public List<FramePose> poses() {
            return List.of();
        }

        @Override
        public List<Integer> lostFrames() {
            return List.of();
        }

        @Override
        public Frame lostFrame(int index) {
            throw new AssertionError("no frame is lost");
        }

        @Override
        public Optional<Frame> picture(int keyframe) {
            return picture.map(image -> new Frame(keyframe, 0, image));
        }

        @Override
        public Optional<CameraModel> camera(int keyframe) {
            return Optional.empty();
        }

        @Override
        public void place(FramePose pose) {
            throw new AssertionError("there are no frames");
        }

        @Override
        public void closed(Loop loop) {
            closed.add(loop);
        }

        @Override
        public boolean proceed(String step, double share) {
            return true;
        }
    };

    private Refiner refiner(Object... given) {
        Object[] all = Stream.concat(Stream.of(store, Samples.ALL_ROUND), Stream.of(given))
                .toArray();
        return PARTS.make(Refiner.class, "global", all);
    }

    private void assertOneTrueMap() {
        double metre = store.worldFromKeyframe(1).translation().norm();
        for (int id = 0; id < truth.size(); id++) {
            assertThat(store.mapOf(id)).isZero();
            Vec3 place = store.worldFromKeyframe(id).translation().times(1 / metre);
            assertThat(place.distanceTo(new Vec3(truth.get(id) - truth.get(0), 0, 0)))
                    .isLessThan(0.05);
        }
    }

    @Test
    void joinsAChainOfMapsWithUnitsOfTheirOwn() {
        map(5, 10, 1);
        map(18, 8, 0.3);
        map(11, 11, 4);

        refiner(detector(id -> true)).refine(recording);

        assertOneTrueMap();
        assertThat(closed).isNotEmpty().allMatch(loop -> loop.keyframe() > loop.matchedKeyframe());
    }

    @Test
    void aPlaceThatOneKeyframeRecognisesIsConfirmedByItsNeighbour() {
        map(5, 10, 1);
        int second = map(11, 8, 2);

        refiner(detector(id -> id == second + 1)).refine(recording);

        assertOneTrueMap();
        assertThat(closed).hasSize(1);
    }

    @Test
    void closesALoopThatTrackingMissed() {
        map(5, 30, 1);
        pass(34, 30, -1, 1, OptionalDouble.of(0.8));

        refiner().refine(recording);

        assertOneTrueMap();
        assertThat(closed).hasSize(1);
    }

    @Test
    void aVerifierStaysOnOneThreadUnlessItAllowsMore() {
        map(5, 20, 1);
        map(5, 20, 1);
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        LoopVerifier released = (keyframe, candidate, solver, minInliers) -> {
            threads.add(Thread.currentThread());
            return Optional.empty();
        };
        List<String> stages = new ArrayList<>();
        InvocationHandler noting = (proxy, method, arguments) -> {
            stages.add(method.getName());
            return method.invoke(new FakeContext(), arguments);
        };
        Object context =
                Proxy.newProxyInstance(RunContext.class.getClassLoader(), new Class<?>[] {RunContext.class}, noting);
        MapMerger serial = refiner(detector(id -> true), released, context)
                .merger(recording)
                .orElseThrow();
        MapMerger parallel =
                refiner(detector(id -> true), context).merger(recording).orElseThrow();

        assertThat(serial.verifyAll(serial.propose())).isEmpty();
        assertThat(threads).containsExactly(Thread.currentThread());
        assertThat(stages).doesNotContain("map");

        List<Loop> pairs = parallel.propose();
        assertThat(parallel.verifyAll(pairs))
                .map(Revisit::keyframe)
                .containsExactlyElementsOf(pairs.stream().map(Loop::keyframe).toList());
        assertThat(stages).contains("map");
    }

    @Test
    void aDetectorGetsTheKeyframesPicturesOrImagesOfTheCamerasSize() {
        map(5, 2, 1);
        map(40, 2, 1);
        MapMerger merger = refiner(detector(id -> true)).merger(recording).orElseThrow();

        merger.propose();
        assertThat(shown).isNotEmpty().allMatch(frame -> frame.image().width() == Samples.ALL_ROUND.width());

        shown.clear();
        picture = Optional.of(Image.of(new byte[6], 3, 2));
        merger.propose();
        assertThat(shown).isNotEmpty().allMatch(frame -> frame.image().width() == 3);
    }

    @Test
    void aRefusalCoversThePlacesRoundItsEndsInEitherOrder() {
        map(5, 40, 1);
        int second = map(5, 40, 1);
        BiFunction<Integer, Integer, Revisit> between =
                (a, b) -> new Revisit(a, b, Similarity.IDENTITY, new int[0], new int[0], 8);
        JoinHistory history = new JoinHistory();

        history.refuse(new Join(List.of(between.apply(second + 38, 2))), store);

        assertThat(history.hasRefused(between.apply(second + 33, 6))).isTrue();
        assertThat(history.hasRefused(between.apply(0, second + 39))).isTrue();
        assertThat(history.hasRefused(between.apply(second + 38, 38))).isFalse();
    }

    @Test
    void distanceIsCountedAlongTrackedLinks() {
        map(5, 30, 1);
        int resumed = store.addKeyframe(Samples.frame(30), samples.features(1), 3, Pose.IDENTITY);
        int other = store.startMap(Samples.frame(31), samples.features(1));
        store.link(new Link(resumed, other, Similarity.IDENTITY, Link.Kind.LOOP));
        TrackingTree tree = new TrackingTree(store);

        assertThat(IntStream.rangeClosed(0, other).filter(id -> tree.areWithin(resumed, id, 3)))
                .containsExactly(1, 2, 3, 4, 5, resumed);
        assertThat(tree.withNeighbours(List.of(3)).stream()).containsExactly(2, 3, 4, resumed);
    }
}
