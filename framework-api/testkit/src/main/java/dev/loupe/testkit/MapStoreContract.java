package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.feature.Features;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * What every {@link MapStore} must do. Extend it in a test class. Each keyframe of the fixture starts one landmark,
 * which the next two also see.
 */
@ExtendWith(StatesRule.class)
public abstract class MapStoreContract {
    private static final int KEYFRAMES = 12;
    private static final Pose STEP = new Pose(Rotation.exp(new Vec3(0, 0.1, 0)), new Vec3(0, 0, 1));

    private final Samples samples = new Samples(1);
    private MapStore store;

    @SuppressWarnings("NullAway.Init") // The store is made before each test.
    protected MapStoreContract() {}

    /** A new, empty one. */
    protected abstract MapStore mapStore();

    @BeforeEach
    void buildChain() {
        store = mapStore();
        addChain(KEYFRAMES);
    }

    private int addChain(int length) {
        int first = store.startMap(Samples.frame(0), samples.features(5));
        int firstLandmark = store.addLandmark(first, 0, samples.vector(5));
        for (int i = 1; i < length; i++) {
            int keyframe = store.addKeyframe(Samples.frame(i), samples.features(5), first + i - 1, STEP);
            store.addLandmark(keyframe, 0, samples.vector(5));
            for (int back = 1; back <= Math.min(2, i); back++) {
                store.observe(firstLandmark + i - back, keyframe, back);
            }
        }
        return first;
    }

    private static int[] keyframesOf(Window window) {
        return IntStream.range(0, window.keyframeCount()).map(window::keyframe).toArray();
    }

    private Vec3 pointIn(int keyframe, int landmark) {
        return store.worldFromKeyframe(keyframe).inverse().apply(store.pointInWorld(landmark));
    }

    private static void assertNear(Similarity found, Similarity expected) {
        assertThat(Samples.gap(found, expected)).isLessThan(1e-9);
    }

    private static void assertNear(Vec3 found, Vec3 expected) {
        assertThat(found.distanceTo(expected)).isLessThan(1e-9);
    }

    private Vec3 position(int keyframe) {
        return store.worldFromKeyframe(keyframe).translation();
    }

    private void assertLinksAgreeWithTheWorld() {
        for (int keyframe = 0; keyframe < store.keyframeCount(); keyframe++) {
            for (Link link : store.links(keyframe)) {
                assertNear(store.worldFromKeyframe(link.a()).times(link.aFromB()), store.worldFromKeyframe(link.b()));
            }
        }
    }

    @Test
    void aWindowHasTheNearestKeyframesTheirLandmarksAndFixedOnesThatSeeThem() {
        Window window = store.window(11, 3, 10);
        assertThat(keyframesOf(window)).containsExactly(11, 10, 9, 8, 7);
        assertThat(window.coreSize()).isEqualTo(3);
        assertThat(IntStream.range(0, window.landmarkCount()).map(window::landmark))
                .containsExactlyInAnyOrder(7, 8, 9, 10, 11);
        assertNear(window.cameraFromWindow(1).toSimilarity(), STEP.toSimilarity());
        IntStream.range(0, window.landmarkCount())
                .forEach(i -> assertNear(window.point(i), pointIn(11, window.landmark(i))));
    }

    @Test
    void addedFeaturesFollowTheOthersOrAreRefusedWithNoChange() {
        Features more = samples.features(3);
        boolean added = store.addFeatures(4, more);
        assertThat(store.keyframe(4).features().size()).isEqualTo(added ? 8 : 5);
        assertThat(store.landmarkAt(4, 0)).isEqualTo(4);
        if (added) {
            assertThat(store.keyframe(4).features().bearing(6)).isEqualTo(more.bearing(1));
            assertThat(store.landmarkAt(4, 6)).isEqualTo(MapView.NONE);
            assertThat(store.observe(9, 4, 6)).isTrue();
            assertThat(store.landmarkAt(4, 6)).isEqualTo(9);
        }
    }

    @Test
    void nearnessIsByDistanceNotByHops() {
        int far = store.addKeyframe(
                Samples.frame(20), samples.features(5), 11, new Pose(Rotation.IDENTITY, new Vec3(0, 0, 2.5)));
        assertThat(store.neighbourhood(11, 4)).containsExactly(11, 10, 9, far);
    }

    @Test
    void anUpdateMovesTheCoreItsLandmarksAndWhatWasAddedSinceButNotTheRest() {
        List<Similarity> before = Samples.poses(store);
        Window window = store.window(11, 3, 10);
        Window refined =
                window.refined(i -> samples.pose(0.1, 0.1).times(window.cameraFromWindow(i)), i -> samples.vector(5));
        int newer = store.addKeyframe(Samples.frame(20), samples.features(5), 11, STEP);
        int newLandmark = store.addLandmark(newer, 0, new Vec3(1, 2, 3));
        store.removeLandmark(window.landmark(0));
        assertThat(store.update(refined)).isTrue();
        for (int i = 0; i < window.keyframeCount(); i++) {
            assertNear(
                    store.worldFromKeyframe(window.keyframe(i)), before.get(11).times(refined.windowFromKeyframe(i)));
        }
        for (int i = 1; i < window.landmarkCount(); i++) {
            assertNear(store.pointInWorld(window.landmark(i)), before.get(11).apply(refined.point(i)));
        }
        assertNear(store.worldFromKeyframe(3), before.get(3));
        Pose carried = store.worldFromKeyframe(11).times(STEP);
        assertNear(store.worldFromKeyframe(newer).rigid().toSimilarity(), carried.toSimilarity());
        assertNear(pointIn(newer, newLandmark), new Vec3(1, 2, 3));
        assertLinksAgreeWithTheWorld();
    }

    @Test
    void repositioningCarriesLandmarksAlongAndMakesEarlierWindowsStale() {
        Window stale = store.window(5, 3, 0);
        Vec3 inKeyframe = pointIn(5, 5);
        Similarity stays = store.worldFromKeyframe(6);
        Map<Integer, Similarity> targets = Map.of(0, samples.similarity(), 5, samples.similarity());
        store.reposition(targets);
        assertThat(store.update(stale)).isFalse();
        targets.forEach((keyframe, pose) -> assertNear(store.worldFromKeyframe(keyframe), pose));
        assertNear(store.worldFromKeyframe(6), stays);
        assertNear(pointIn(5, 5), inKeyframe);
        assertLinksAgreeWithTheWorld();
    }

    @Test
    void aLinkBetweenMapsJoinsThemInTheOlderOnesFrame() {
        int second = addChain(5);
        List<Similarity> before = Samples.poses(store);
        Vec3 inKeyframe = pointIn(second, second);
        assertThat(store.mapOf(second + 4)).isEqualTo(second);
        store.link(new Link(second + 3, 4, samples.similarity(), Link.Kind.LOOP));
        assertThat(store.mapOf(second)).isZero();
        assertNear(store.worldFromKeyframe(4), before.get(4));
        assertNear(pointIn(second, second), inKeyframe);
        store.reposition(Map.of(second, samples.similarity(), second + 3, samples.similarity()));
        assertLinksAgreeWithTheWorld();
    }

    @Test
    void rescalingGrowsTheLaterKeyframesBehindAFirewall() {
        List<Similarity> before = Samples.poses(store);
        Vec3 shared = store.pointInWorld(5);
        assertThat(store.isMetric(0)).isFalse();
        store.rescale(6, 2);
        assertThat(store.isMetric(0)).isTrue();
        assertNear(store.worldFromKeyframe(5), before.get(5));
        assertNear(position(6), before.get(6).translation());
        assertThat(position(8).distanceTo(position(7))).isCloseTo(2, within(1e-9));
        assertThat(keyframesOf(store.window(7, 20, 20))).containsExactlyInAnyOrder(6, 7, 8, 9, 10, 11);
        assertThat(store.neighbourhood(6, 2)).containsExactly(6, 5);
        assertThat(store.observer(store.landmarkAt(6, 1), 0)).isEqualTo(6);
        assertNear(store.pointInWorld(store.landmarkAt(5, 0)), shared);
        assertNear(pointIn(6, store.landmarkAt(6, 1)), before.get(6).inverse().apply(shared));
    }

    @Test
    void observationsAreKeptFromBothEnds() {
        assertThat(store.observe(3, 4, 4)).as("the keyframe sees it already").isFalse();
        assertThat(store.observe(3, 9, 0)).as("the feature is taken").isFalse();
        store.mergeLandmarks(3, 5);
        assertThat(IntStream.range(0, store.observationCount(3)).map(n -> store.observer(3, n)))
                .containsExactly(3, 4, 5, 6, 7);
        assertThat(store.landmarkAt(6, 1)).isEqualTo(3);
        assertThat(store.landmarkAt(5, 0)).isEqualTo(MapView.NONE);
        store.forget(11, 11);
        assertThat(store.landmarks()).hasSize(KEYFRAMES - 2).doesNotContain(5, 11);
    }

    @Test
    void resizingStretchesEachStepByItsKeyframesUnitWithNoFirewall() {
        List<Similarity> before = Samples.poses(store);
        Vec3 anchored = pointIn(9, 9);
        store.resize(new TreeMap<>(Map.of(8, 1.5, 9, 2.0)));
        assertThat(Samples.gap(store.worldFromKeyframe(7), before.get(7))).isLessThan(1e-12);
        DoubleStream steps =
                IntStream.range(8, KEYFRAMES).mapToDouble(k -> position(k).distanceTo(position(k - 1)));
        assertThat(steps.toArray()).containsExactly(new double[] {1.5, 2, 2, 2}, within(1e-9));
        assertNear(pointIn(9, 9), anchored);
        assertThat(store.isMetric(0)).isTrue();
        assertThat(store.window(11, KEYFRAMES, 0).coreSize()).isEqualTo(KEYFRAMES);
        assertLinksAgreeWithTheWorld();
    }

    @Test
    void aMapIsMovedAndMarkedMetricAsAWholeAndAlone() {
        int second = addChain(3);
        List<Similarity> before = Samples.poses(store);
        Similarity shift = samples.similarity();
        store.transform(second + 1, shift);
        store.markMetric(second + 1);
        for (int id = 0; id < store.keyframeCount(); id++) {
            Similarity expected = id < second ? before.get(id) : shift.times(before.get(id));
            assertNear(store.worldFromKeyframe(id), expected);
            assertThat(store.isMetric(id)).isEqualTo(id >= second);
        }
    }

    /** This is how a saved map is loaded, if a store leaves {@link MapStore#markMetric} as it is. */
    @Test
    void loneKeyframesCanBeLinkedPlacedAndCalledMetric() {
        int first = store.startMap(Samples.frame(20), samples.features(5));
        int second = store.startMap(Samples.frame(21), samples.features(5));
        store.link(new Link(first, second, STEP.toSimilarity(), Link.Kind.TRACKED));
        Similarity placed = samples.similarity();
        store.reposition(Map.of(first, samples.similarity(), second, placed));
        store.resize(new TreeMap<>(Map.of(second, placed.scale())));
        assertThat(List.of(store.isMetric(0), store.isMetric(first))).containsExactly(false, true);
        assertNear(store.worldFromKeyframe(second), placed);
        assertThat(keyframesOf(store.window(second, 5, 0))).containsExactly(second, first);
    }

    @Test
    void recalibratingGivesEveryKeyframeTheNewBearingsOrChangesNothing() {
        MapStore store = Courtyard.mapped(mapStore(), 0);
        store.bendLens(new LensBend(0.01));
        Features before = store.keyframe(2).features();
        CameraModel longer = new FakeCamera(Views.WIDTH, Views.HEIGHT, 280);
        boolean done = store.recalibrate(longer);
        Vec3 expected = done
                ? longer.unproject(before.keypoints().x(5), before.keypoints().y(5))
                : before.bearing(5);
        assertThat(store.keyframe(2).features().bearing(5).distanceTo(expected)).isLessThan(1e-6);
        assertThat(store.lensBend().coefficient()).isEqualTo(done ? 0 : 0.01);
    }

    @Test
    void recalibratingOneKeyframeLeavesTheOthers() {
        MapStore store = Courtyard.mapped(mapStore(), 0);
        Features before = store.keyframe(2).features();
        Vec3 ofAnother = store.keyframe(1).features().bearing(5);
        CameraModel longer = new FakeCamera(Views.WIDTH, Views.HEIGHT, 280);
        LensBend bend = new LensBend(0.01);
        Vec3 expected = store.recalibrate(2, longer, bend)
                ? bend.apply(longer.unproject(
                        before.keypoints().x(5), before.keypoints().y(5)))
                : before.bearing(5);
        assertThat(store.keyframe(2).features().bearing(5).distanceTo(expected)).isLessThan(1e-6);
        assertThat(store.keyframe(1).features().bearing(5)).isEqualTo(ofAnother);
    }
}
