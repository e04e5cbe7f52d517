package dev.loupe.frames;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Image;
import dev.loupe.api.output.TrackingBreak.Cause;
import java.util.SplittableRandom;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AppearanceClassifierTest {
    private static final int SIDE = 240;

    private static Image image(IntBinaryOperator grey) {
        byte[] pixels = new byte[SIDE * SIDE];
        for (int i = 0; i < pixels.length; i++) {
            pixels[i] = (byte) grey.applyAsInt(i % SIDE, i / SIDE);
        }
        return Image.of(pixels, SIDE, SIDE);
    }

    /** Random squares of ten pixels. */
    private static IntBinaryOperator scene(int seed) {
        int[] levels = new SplittableRandom(seed).ints(50 * 50, 30, 220).toArray();
        return (x, y) -> levels[y / 10 * 50 + x / 10];
    }

    @Test
    void eachCauseIsToldFromTheOthers() {
        IntBinaryOperator scene = scene(1);
        Image before = image(scene);
        AppearanceClassifier classifier = new AppearanceClassifier();
        Image blurred = image((x, y) -> IntStream.range(0, 49)
                        .map(i -> scene.applyAsInt(Math.abs(x - 3 + i % 7), Math.abs(y - 3 + i / 7)))
                        .sum()
                / 49);
        assertThat(classifier.classify(before, blurred)).isEqualTo(Cause.BLUR);
        assertThat(classifier.classify(before, image((x, y) -> scene.applyAsInt(x + 60, y))))
                .isEqualTo(Cause.TOO_FAST);
        assertThat(classifier.classify(before, image((x, y) -> scene.applyAsInt(x, y) / 10)))
                .isEqualTo(Cause.TOO_DARK);
        assertThat(classifier.classify(before, image((x, y) -> 128))).isEqualTo(Cause.NO_TEXTURE);
        assertThat(classifier.classify(before, image(scene(2)))).isEqualTo(Cause.CUT);
    }
}
