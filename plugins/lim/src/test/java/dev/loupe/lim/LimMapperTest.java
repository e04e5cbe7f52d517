package dev.loupe.lim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.Mapper;
import dev.loupe.maps.MetricStore;
import dev.loupe.testkit.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Lim's mapping steps, on exact features of a camera that moves sideways. */
class LimMapperTest {
    private static final int POINTS = 60;

    /** The first ten points are mapped from the start, and the last ten are too far for any parallax. */
    private static final int KNOWN = 10;

    private final Samples samples = new Samples(1);
    private final List<Vec3> points = IntStream.range(0, POINTS)
            .mapToObj(i -> samples.vector(1.5).plus(new Vec3(0, 0, 9)).times(i < POINTS - 10 ? 1 : 1000))
            .toList();
    private final Descriptors descriptors = samples.descriptors(POINTS);
    private final MapStore store = new MetricStore();
    private final List<String> calls = new ArrayList<>();
    private final LimMapper.Options options = new LimMapper.Options(
            new Mapper() {
                @Override
                public void update(List<Keyframe> added) {
                    calls.add("adjust " + store.landmarks().length);
                }

                @Override
                public void settle() {
                    calls.add("settle");
                }

                @Override
                public int windowSize() {
                    return 30;
                }
            },
            3,
            0.25,
            2);

    /** Pairs equal descriptors that the gate admits. */
    private static Matches equalRows(Descriptors queries, Features candidates, Gate gate) {
        return Matches.of(IntStream.range(0, queries.size())
                .map(query -> IntStream.range(0, candidates.size())
                        .filter(i -> queries.distance(query, candidates.descriptors(), i) == 0
                                && gate.admit(query, candidates, new int[] {i}, 1) == 1)
                        .findFirst()
                        .orElse(-1))
                .toArray());
    }

    /** Half a unit to the right of the one before. */
    private int addKeyframe(Descriptors rows) {
        int id = store.keyframeCount();
        Features features = Samples.features(
                points.stream()
                        .map(point -> point.minus(new Vec3(0.5 * id, 0, 0)))
                        .toList(),
                rows);
        if (id == 0) {
            store.startMap(Samples.frame(0), features);
            IntStream.range(0, KNOWN).forEach(i -> store.addLandmark(0, i, points.get(i)));
        } else {
            store.addKeyframe(Samples.frame(id), features, id - 1, new Pose(Rotation.IDENTITY, new Vec3(0.5, 0, 0)));
            IntStream.range(0, KNOWN).forEach(i -> store.observe(i, id, i));
        }
        return id;
    }

    @Test
    void freeFeaturesWithParallaxBecomeLandmarksAtTheirTruePlaces() {
        addKeyframe(descriptors);
        int[] made = new LandmarkMaker(store, LimMapperTest::equalRows, options).grow(addKeyframe(descriptors));
        assertThat(made).hasSize(POINTS - KNOWN - 10);
        assertThat(Arrays.stream(made))
                .allMatch(id -> store.observationCount(id) == 2
                        && store.pointInWorld(id).distanceTo(points.get(store.observedFeature(id, 0))) < 1e-3);
    }

    @Test
    void theWindowIsThatOfTheAdjustment() {
        assertThat(new LimMapper(options, store, LimMapperTest::equalRows).windowSize())
                .isEqualTo(30);
    }

    @Test
    void aMatchOffItsEpipolarLineMakesNoLandmark() {
        addKeyframe(descriptors);
        dev.loupe.api.feature.Matcher careless = (queries, candidates, gate) -> Matches.of(
                IntStream.range(0, queries.size()).map(i -> i < 2 ? 1 - i : -1).toArray());
        assertThat(new LandmarkMaker(store, careless, options).grow(addKeyframe(descriptors)))
                .isEmpty();
    }

    @Test
    void theAdjustmentSettlesFirstAndThenGetsTheNewLandmarks() {
        addKeyframe(descriptors);
        new LimMapper(options, store, LimMapperTest::equalRows)
                .update(List.of(store.keyframe(addKeyframe(descriptors))));
        assertThat(calls).containsExactly("settle", "adjust " + (POINTS - 10));
    }

    @Test
    void aLandmarkThatNoThirdKeyframeSeesIsRemovedTwoKeyframesLater() {
        Mapper mapper = new LimMapper(options, store, LimMapperTest::equalRows);
        addKeyframe(descriptors);
        mapper.update(List.of(store.keyframe(addKeyframe(descriptors))));
        int confirmed = store.landmarkAt(0, KNOWN);
        int unconfirmed = store.landmarkAt(0, KNOWN + 1);
        int third = addKeyframe(samples.descriptors(POINTS));
        store.observe(confirmed, third, KNOWN);
        mapper.update(List.of(store.keyframe(third)));
        assertThat(store.hasLandmark(unconfirmed)).isTrue();
        mapper.update(List.of(store.keyframe(addKeyframe(samples.descriptors(POINTS)))));
        assertThat(store.hasLandmark(unconfirmed)).isFalse();
        assertThat(store.hasLandmark(confirmed)).isTrue();
    }
}
