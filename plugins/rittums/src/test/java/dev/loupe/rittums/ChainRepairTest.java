package dev.loupe.rittums;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Features;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.Mapper;
import dev.loupe.maps.MetricStore;
import dev.loupe.testkit.Samples;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ChainRepairTest {
    private static final Pose STEP = new Pose(Rotation.IDENTITY, new Vec3(1, 0, 0));

    private final Samples samples = new Samples(1);
    private final List<Vec3> points =
            IntStream.range(0, 8).mapToObj(i -> new Vec3(i - 3, 1, 10)).toList();
    private final MapStore store = new MetricStore();

    /** Three keyframes see every point exactly, and the map has point {@code i} at {@code believed(i)}. */
    private ChainRepair map(IntFunction<Vec3> believed) {
        for (int id = 0; id < 3; id++) {
            Features features = Samples.features(
                    points.stream().map(STEP.scaled(id).inverse()::apply).toList(), samples.descriptors(points.size()));
            int keyframe = id == 0
                    ? store.startMap(Samples.frame(0), features)
                    : store.addKeyframe(Samples.frame(id), features, id - 1, STEP);
            for (int i = 0; i < points.size(); i++) {
                store.observe(id == 0 ? store.addLandmark(0, i, believed.apply(i)) : i, keyframe, i);
            }
        }
        return new ChainRepair(store);
    }

    @Test
    void aPointBehindItsCamerasIsTriangulatedAgainAndOthersStay() {
        map(i -> points.get(i).times(i == 0 ? -1 : 1.1)).retriangulate();
        assertThat(store.pointInWorld(store.landmarkAt(0, 0)).distanceTo(points.get(0)))
                .isLessThan(1e-3);
        assertThat(store.observationCount(store.landmarkAt(0, 0))).isEqualTo(3);
        assertThat(store.pointInWorld(store.landmarkAt(0, 1))
                        .distanceTo(points.get(1).times(1.1)))
                .isLessThan(1e-9);
    }

    private record Adjustment(int windowSize) implements Mapper {
        @Override
        public void update(List<Keyframe> added) {}

        @Override
        public void settle() {}
    }

    @Test
    void theMappersWindowIsThatOfItsRefinementAtEveryLink() {
        RittumsMapper.Options options = new RittumsMapper.Options(new Adjustment(26), new Adjustment(60), 30, true, 0);
        assertThat(new RittumsMapper(options, store).windowSize()).isEqualTo(26);
    }

    @Test
    void eachKeyframeLosesItsWorstOutliersAndNoInlier() {
        ChainRepair repair = map(i -> points.get(i).plus(new Vec3(0, i < 4 ? 0 : 0.1 * i, 0)));
        repair.removeWorstOutliers(3);
        assertThat(store.freeFeatures(2)).containsExactly(5, 6, 7);
        repair.removeWorstOutliers(3);
        assertThat(store.freeFeatures(2)).containsExactly(4, 5, 6, 7);
    }
}
