package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.track.Initializer;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every {@link Initializer} must do. Extend it in a test class. */
@ExtendWith(StatesRule.class)
public abstract class InitializerContract {
    private static final int COUNT = 200;
    private static final double SIGMA = 2e-3;

    private final Samples samples = new Samples(1);
    private final Pose moved = new Pose(samples.pose(0.1, 0).rotation(), new Vec3(1, 0.2, 0.3).unit());

    protected InitializerContract() {}

    protected abstract Initializer initializer();

    /** One that poses a camera against a second view, as a tracker would pass it. */
    protected abstract PoseSolver solver();

    /** Every tenth pair is wrong. */
    private Initializer.Outcome outcome(Pose laterFromFirst, int count) {
        PoseProblem pairs = new PoseProblem(count);
        for (int i = 0; i < count; i++) {
            Vec3 point = samples.pointAhead();
            pairs.addBearing(
                    samples.bearing(laterFromFirst.apply(point), i % 10 == 0 ? 0.3 : SIGMA / 4), SIGMA, point.unit());
        }
        return initializer()
                .initialize(new Initializer.Views(pairs, List.of(), solver(), Math.toRadians(1), 30, 50, true));
    }

    @Test
    void findsTheMotionWithABaselineOfOne() {
        assertThat(outcome(moved.scaled(0.7), COUNT)).isInstanceOfSatisfying(Initializer.Start.class, start -> {
            assertThat(Samples.gap(start.laterFromFirst(), moved)).isLessThan(0.03);
            assertThat(start.inliers().cardinality()).isGreaterThan(COUNT * 8 / 10);
            assertThat(start.inliers().stream().filter(i -> i % 10 == 0)).hasSizeLessThan(COUNT / 40);
        });
    }

    @Test
    void waitsWhileTheCameraStandsTurnsOrHasHardlyMoved() {
        assertThat(Stream.of(Pose.IDENTITY, moved.scaled(0), moved.scaled(0.05)).map(motion -> outcome(motion, COUNT)))
                .allMatch(Initializer.Wait.class::isInstance);
    }

    @Test
    void waitsWithTooFewPairs() {
        assertThat(List.of(outcome(moved, 0), outcome(moved, 40))).containsOnly(Initializer.Wait.TOO_FEW_PAIRS);
    }
}
