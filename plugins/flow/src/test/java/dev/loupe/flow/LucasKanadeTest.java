package dev.loupe.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.input.Image;
import dev.loupe.testkit.FakeContext;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LucasKanadeTest {
    private static final int WIDTH = 240;
    private static final int HEIGHT = 200;
    private static final float[] POINTS = {60.3f, 50.8f, 120, 100, 171.5f, 140.2f, 90.9f, 150.1f, 150.6f, 61.4f};

    private final LucasKanade tracker = new LucasKanade(new FakeContext());

    /** Waves of many lengths and directions, moved by a shift. */
    private static Image waves(long seed, double shiftX, double shiftY) {
        Random random = new Random(seed);
        double[] grey = new double[WIDTH * HEIGHT];
        for (int wave = 0; wave < 60; wave++) {
            double frequency = 0.1 * Math.pow(9, random.nextDouble());
            double direction = 2 * Math.PI * random.nextDouble();
            double across = frequency * Math.cos(direction);
            double down = frequency * Math.sin(direction);
            double phase = 2 * Math.PI * random.nextDouble();
            for (int i = 0; i < grey.length; i++) {
                int row = i / WIDTH;
                grey[i] += 5 * Math.sin(across * (i % WIDTH - shiftX) + down * (row - shiftY) + phase);
            }
        }
        byte[] pixels = new byte[grey.length];
        IntStream.range(0, grey.length).forEach(i -> pixels[i] = (byte) Math.round(128 + grey[i]));
        return Image.of(pixels, WIDTH, HEIGHT);
    }

    private static float[] shifted(double x, double y) {
        float[] points = POINTS.clone();
        IntStream.range(0, points.length).forEach(i -> points[i] += (float) (i % 2 == 0 ? x : y));
        return points;
    }

    private float[] track(Image to, float[] predicted) {
        return tracker.trackFrames(
                tracker.prepareFrame(waves(1, 0, 0)), tracker.prepareFrame(to), POINTS, predicted, 9);
    }

    @ParameterizedTest
    @CsvSource({"0.3, -0.6", "-2.5, 1.25", "11.4, -7.7"})
    void findsAShiftThatWasNotPredicted(double x, double y) {
        assertThat(track(waves(1, x, y), POINTS)).containsExactly(shifted(x, y), within(0.1f));
    }

    @Test
    void losesPointsThatArePredictedFarOutsideOrNowhere() {
        assertThat(track(waves(1, 0, 0), shifted(1e9, 0))).containsOnly(Float.NaN);
        assertThat(track(waves(1, 0, 0), shifted(Double.NaN, 0))).containsOnly(Float.NaN);
    }
}
