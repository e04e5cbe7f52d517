package dev.loupe.flow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Vec3;
import java.util.Map;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import org.junit.jupiter.api.Test;

class FrozenFramesTest {
    private static final int WIDTH = 480;
    private static final int HEIGHT = 360;

    private final TrackerContext context = new Walk(Map.of()).context;
    private final TrackTable onLights = new TrackTable(48);

    FrozenFramesTest() {
        for (int i = 0; i < 48; i++) {
            onLights.addTrack(i, 30 + 60 * (i % 8), 30 + 60 * (i / 8), Vec3.NONE);
        }
    }

    private static Frame frame(IntBinaryOperator greyAt) {
        byte[] grey = new byte[WIDTH * HEIGHT];
        for (int i = 0; i < grey.length; i++) {
            grey[i] = (byte) greyAt.applyAsInt(i % WIDTH, i / WIDTH);
        }
        return new Frame(0, 0, Image.of(grey, WIDTH, HEIGHT));
    }

    /** Black, with a light of 3 by 3 pixels in each square of 60: a quarter of a percent of the image. */
    private static int night(int x, int y) {
        return Math.abs(x % 60 - 30) <= 1 && Math.abs(y % 60 - 30) <= 1 ? 90 : 0;
    }

    private boolean repeats(Frame frame, Frame before) {
        return FrozenFrames.repeats(new FlowFrame(frame, context), new FlowFrame(before, context), onLights);
    }

    @Test
    void aFewLightsThatMoveAreNoFreeze() {
        for (int shift : new int[] {1, 20}) {
            assertThat(repeats(frame((x, y) -> night(x + shift, y)), frame(FrozenFramesTest::night)))
                    .isFalse();
        }
    }

    @Test
    void aFreezeMayHaveCodingNoise() {
        Random random = new Random(1);
        Frame recoded =
                frame((x, y) -> night(x, y) + (night(x, y) > 0 ? random.nextInt(9) - 4 : random.nextInt(4) / 3));
        assertThat(repeats(recoded, frame(FrozenFramesTest::night))).isTrue();
    }

    @Test
    void aStandingCameraWithSensorNoiseIsNoFreeze() {
        Random random = new Random(1);
        assertThat(repeats(frame((x, y) -> night(x, y) + random.nextInt(3)), frame(FrozenFramesTest::night)))
                .isFalse();
    }

    @Test
    void whatChangesUnderTheMaskDoesNotCount() {
        Image mask = frame((x, y) -> y < 40 ? 0 : 255).image();
        Frame withClock = frame((x, y) -> y < 40 ? 200 : night(x, y)).withMask(mask);
        assertThat(repeats(withClock, frame(FrozenFramesTest::night).withMask(mask)))
                .isTrue();
    }

    @Test
    void aLargeMaskDoesNotDiluteTheChange() {
        Image mask = frame((x, y) -> y < 60 ? 255 : 0).image();
        Frame noisy = frame((x, y) -> night(x, y) + (y < 60 ? 1 : 0)).withMask(mask);
        assertThat(repeats(noisy, frame(FrozenFramesTest::night).withMask(mask)))
                .isFalse();
    }
}
