package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Image;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.track.PointTracker;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every {@link PointTracker} must do. Extend it in a test class. */
@ExtendWith(StatesRule.class)
public abstract class PointTrackerContract {
    private static final int WINDOW = 15;
    private static final int COUNT = 200;

    protected PointTrackerContract() {}

    protected abstract PointTracker pointTracker();

    /** Places on the walls and the road, moved to the right. */
    private static float[] points(float shift) {
        Samples samples = new Samples(1);
        float[] points = new float[2 * COUNT];
        for (int i = 0; i < points.length; i += 2) {
            points[i] = (float) samples.uniform(20, Views.WIDTH - 40) + shift;
            points[i + 1] = (float) samples.uniform(90, Views.HEIGHT - 20);
        }
        return points;
    }

    private float[] track(Image to, float[] points, float[] predicted) {
        PointTracker tracker = pointTracker();
        return tracker.track(tracker.prepare(Views.STREET), tracker.prepare(to), points, predicted, WINDOW);
    }

    private static double[] errors(float[] found, float[] truth) {
        return IntStream.range(0, COUNT)
                .mapToDouble(i -> Math.hypot(found[2 * i] - truth[2 * i], found[2 * i + 1] - truth[2 * i + 1]))
                .filter(Double::isFinite)
                .toArray();
    }

    @Test
    void findsPointsNearTheirPredictionAndChangesNoArgument() {
        float[] points = points(0);
        float[] predicted = points(Views.SHIFT - 3);
        float[] found = track(Views.SHIFTED, points, predicted);
        assertThat(found).hasSameSizeAs(points);
        double[] errors = errors(found, points(Views.SHIFT));
        assertThat(errors).hasSizeGreaterThan(COUNT / 2);
        assertThat(Quantiles.of(errors, 0.9)).isLessThan(0.5);
        assertThat(points).isEqualTo(points(0));
        assertThat(predicted).isEqualTo(points(Views.SHIFT - 3));
    }

    @Test
    void findsLittleInABlankImageAndBearsNoPointsOrOnesAtTheEdge() {
        assertThat(errors(track(Views.BLANK, points(0), points(0)), points(0))).hasSizeLessThan(COUNT / 10);
        assertThat(track(Views.SHIFTED, new float[0], new float[0])).isEmpty();
        assertThat(track(Views.SHIFTED, new float[] {0, 0}, new float[] {Views.WIDTH - 1, Views.HEIGHT - 1}))
                .hasSize(2);
    }

    @Test
    void findsTheSameInPreparedFramesAsInPreparedImages() {
        PointTracker tracker = pointTracker();
        float[] predicted = points(Views.SHIFT - 3);
        float[] found = tracker.trackFrames(
                tracker.prepareFrame(Views.STREET), tracker.prepareFrame(Views.SHIFTED), points(0), predicted, WINDOW);
        assertThat(found).isEqualTo(track(Views.SHIFTED, points(0), predicted));
    }

    @Test
    void preparesAnImageOfTheSameSizeAndGivesOneAnswerOnAnyThread() {
        PointTracker tracker = pointTracker();
        Image from = tracker.prepare(Views.STREET);
        Image to = tracker.prepare(Views.SHIFTED);
        assertThat(List.of(from.width(), from.height())).containsExactly(Views.WIDTH, Views.HEIGHT);
        Views.assertOneAnswer(
                () -> Arrays.toString(tracker.track(from, to, points(0), points(Views.SHIFT - 1), WINDOW)));
    }
}
