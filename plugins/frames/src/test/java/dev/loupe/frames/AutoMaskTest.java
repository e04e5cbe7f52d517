package dev.loupe.frames;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.testkit.sim.ListSource;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** On random squares that slide past, after a wait. */
class AutoMaskTest {
    private static final int WIDTH = 320;
    private static final int HEIGHT = 240;
    private static final int WAIT = 15;
    private static final int[] LEVELS =
            new SplittableRandom(1).ints(1 << 16, 60, 160).toArray();

    private static FrameSource masked(int frames, BiPredicate<Integer, Integer> covered, int contrast) {
        return new AutoMaskedSource(
                new ListSource(WIDTH, HEIGHT, frames, index -> {
                    int shift = 7 * Math.max(0, index - WAIT);
                    byte[] grey = new byte[WIDTH * HEIGHT];
                    for (int i = 0; i < grey.length; i++) {
                        int x = i % WIDTH;
                        int y = i / WIDTH;
                        grey[i] = (byte)
                                (covered.test(x, y)
                                        ? 5 + contrast * (LEVELS[y / 4 * 256 + x / 4] % 2)
                                        : LEVELS[(y + shift / 2) / 4 * 256 + (x + shift) / 4]);
                    }
                    return Image.of(grey, WIDTH, HEIGHT);
                }),
                1);
    }

    private static void assertMasked(BiPredicate<Integer, Integer> covered, int contrast) {
        Image mask = masked(40, covered, contrast).next().orElseThrow().mask().orElseThrow();
        assertThat(hiddenShare(mask, covered)).isGreaterThan(0.98);
        assertThat(hiddenShare(mask, covered.negate())).isLessThan(0.15);
    }

    private static double hiddenShare(Image mask, BiPredicate<Integer, Integer> region) {
        return IntStream.range(0, WIDTH * HEIGHT)
                .filter(i -> region.test(i % WIDTH, i / WIDTH))
                .map(i -> mask.at(i % WIDTH, i / WIDTH) == 0 ? 1 : 0)
                .average()
                .orElseThrow();
    }

    @Test
    void aBonnetTextAndBarsAreMaskedFromTheFirstFrame() {
        assertMasked((x, y) -> y > 195, 90);
        assertMasked((x, y) -> x > 10 && x < 150 && y > 8 && y < 24, 250);
        assertMasked((x, y) -> x < 48 || x >= 272, 0);
    }

    @Test
    void neitherAClearViewNorACameraThatStandsIsMaskedAndNoFrameIsLost() {
        for (int count : new int[] {WAIT, 40}) {
            FrameSource frames = masked(count, (x, y) -> false, 0);
            for (int index = 0; index < count; index++) {
                assertThat(frames.next().orElseThrow())
                        .extracting(Frame::index, Frame::mask)
                        .containsExactly(index, Optional.empty());
            }
            assertThat(frames.next()).isEmpty();
        }
    }
}
