package dev.loupe.scale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.ejml.EjmlOptimizer;
import dev.loupe.maps.MetricStore;
import dev.loupe.testkit.FakeContext;
import dev.loupe.testkit.Samples;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FinalScaleTest {
    private static final int STEPS = 120;

    private final Samples samples = new Samples(1);
    private final MapStore store = new MetricStore();

    /** Each step is one unit long. */
    private void drive(int from, double turn) {
        int keyframe = from;
        for (int n = 0; n < STEPS; n++) {
            keyframe = store.addKeyframe(
                    Samples.frame(store.keyframeCount()),
                    samples.features(1),
                    keyframe,
                    new Pose(Rotation.exp(new Vec3(0, turn, 0)), new Vec3(0, 0, 1)));
        }
    }

    private int start() {
        return store.startMap(Samples.frame(store.keyframeCount()), samples.features(1));
    }

    private void smooth(int first, int last, IntToDoubleFunction metresPerUnit) {
        new FinalScale(store, new EjmlOptimizer(new FakeContext()))
                .smooth(
                        id -> id > last ? new double[0] : new double[] {Math.log(metresPerUnit.applyAsDouble(id))},
                        first);
    }

    private double metres(int a, int b) {
        return store.worldFromKeyframe(a)
                .translation()
                .distanceTo(store.worldFromKeyframe(b).translation());
    }

    @Test
    void aStaircaseBecomesTheSlopeThatTheRoadShowed() {
        drive(start(), 0);
        store.rescale(0, 2);
        store.rescale(70, 1.1);
        IntToDoubleFunction truth = id -> 2 * Math.exp(0.001 * id);
        smooth(0, STEPS, id -> id % 17 == 0 ? 3 : truth.applyAsDouble(id));
        IntStream.range(15, STEPS - 15)
                .forEach(
                        id -> assertThat(metres(id, id + 1)).isCloseTo(truth.applyAsDouble(id), withinPercentage(0.5)));
    }

    @Test
    void aLoopStaysClosed() {
        drive(start(), 2 * Math.PI / STEPS);
        store.rescale(0, 2);
        store.link(new Link(0, STEPS, Pose.IDENTITY.toSimilarity(), Link.Kind.LOOP));
        smooth(0, STEPS, id -> id < STEPS / 2 ? 2.1 : 2.3);
        // With the loop left out, its ends would part by 7 m.
        assertThat(metres(0, STEPS)).isLessThan(0.15);
        assertThat(IntStream.range(0, STEPS)
                        .mapToDouble(id -> metres(id, id + 1))
                        .sum())
                .isCloseTo(2.2 * STEPS, withinPercentage(1));
    }

    @Test
    void aSavedMapKeepsItsScale() {
        drive(start(), 0);
        store.rescale(0, 2);
        drive(STEPS, 0);
        smooth(STEPS + 1, 2 * STEPS, id -> 2.2);
        assertThat(metres(0, STEPS)).isCloseTo(2.0 * STEPS, withinPercentage(1e-3));
        assertThat(metres(STEPS + 1, 2 * STEPS)).isCloseTo(2.2 * (STEPS - 1), withinPercentage(0.1));
    }

    @Test
    void aFewEstimatesChangeNothing() {
        drive(start(), 0);
        store.rescale(0, 2);
        smooth(0, 2, id -> 3);
        assertThat(metres(0, STEPS)).isCloseTo(2.0 * STEPS, withinPercentage(1e-3));
    }

    @Test
    void eachMapHasItsOwnUnitAndOneThatIsNotMetricIsLeftAlone() {
        drive(start(), 0);
        int second = start();
        drive(second, 0);
        int third = start();
        drive(third, 0);
        store.rescale(0, 2);
        store.rescale(second, 5);
        smooth(0, third + STEPS, id -> id < second ? 2.1 : 4.9);
        assertThat(metres(0, STEPS)).isCloseTo(2.1 * STEPS, withinPercentage(0.1));
        assertThat(metres(second, second + STEPS)).isCloseTo(4.9 * STEPS, withinPercentage(0.1));
        assertThat(metres(third, third + STEPS)).isCloseTo(STEPS, withinPercentage(1e-3));
    }
}
