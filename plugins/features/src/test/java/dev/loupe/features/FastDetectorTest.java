package dev.loupe.features;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FastDetectorTest {
    @Test
    void findsTheBudgetOnSeveralScalesAndOnlyWhereTheMaskIsOpen() {
        Keypoints found = Pictures.fast(300, 3, 50)
                .detect(Pictures.wall(0, 0), Optional.of(Pictures.drawn((x, y) -> x < 100 ? 0 : 255)));
        assertThat(found.size()).isBetween(280, 300);
        assertThat(IntStream.range(0, found.size()).mapToObj(found::x)).allMatch(x -> x >= 99.5);
        assertThat(IntStream.range(0, found.size()).mapToObj(found::scale).distinct())
                .containsExactly(1f, 1.3f, 1.69f);
    }

    @Test
    void theGridKeepsCornersOfAFaintRegion() {
        Image wall = Pictures.wall(0, 0);
        Image halfFaint = Pictures.drawn((x, y) -> x < 200 ? 100 + wall.at(x, y) / 3 : wall.at(x, y));
        assertThat(countOnTheLeft(Pictures.fast(100, 1, 1).detect(halfFaint, Optional.empty())))
                .isLessThan(10);
        assertThat(countOnTheLeft(Pictures.fast(100, 1, 28).detect(halfFaint, Optional.empty())))
                .isGreaterThan(35);
    }

    private static long countOnTheLeft(Keypoints found) {
        return IntStream.range(0, found.size()).filter(i -> found.x(i) < 195).count();
    }

    @ParameterizedTest
    @ValueSource(doubles = {-0.35, 0.1, 0.3})
    void placesASpotBetweenPixelsOnEveryScale(double offset) {
        Image spot = Pictures.drawn((x, y) ->
                (int) (30 + 200 * Math.exp(-(Math.pow(x - 200 - offset, 2) + Math.pow(y - 150 + offset, 2)) / 5)));
        Keypoints found = Pictures.fast(20, 2, 1).detect(spot, Optional.empty());
        assertThat(found.size()).isEqualTo(2);
        for (int i = 0; i < found.size(); i++) {
            assertThat(Math.hypot(found.x(i) - 200 - offset, found.y(i) - 150 + offset))
                    .isLessThan(0.2);
        }
    }

    @Test
    void aBlankOrTinyImageHasNoCorners() {
        assertThat(Pictures.fast(100, 4, 50)
                        .detect(Pictures.drawn((x, y) -> 128), Optional.empty())
                        .size())
                .isZero();
        assertThat(Pictures.fast(100, 4, 50)
                        .detect(Image.of(new byte[1], 1, 1), Optional.empty())
                        .size())
                .isZero();
    }

    @Test
    void theShiTomasiFilterDropsCornersOnARidgeAndKeepsASpot() {
        Image image = Pictures.drawn((x, y) -> y == 100
                ? 150 + (x % 20 == 0 ? 20 : 0)
                : (Math.hypot(x - 200, y - 200) < 2 ? 250 - 20 * Math.abs(x - 200) - 20 * Math.abs(y - 200) : 30));
        assertThat(Pictures.fast(100, 1, 1).detect(image, Optional.empty()).size())
                .isGreaterThan(10);
        Keypoints kept =
                new FastDetector(new FastDetector.Options(10, 100, 1, 1.3, 1, 3)).detect(image, Optional.empty());
        assertThat(kept.size()).isOne();
        assertThat(kept.y(0)).isEqualTo(200);
    }
}
