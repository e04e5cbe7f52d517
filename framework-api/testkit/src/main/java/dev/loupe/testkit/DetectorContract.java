package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Vec3;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every {@link Detector} must do. Extend it in a test class. */
@ExtendWith(StatesRule.class)
public abstract class DetectorContract {
    protected DetectorContract() {}

    protected abstract Detector detector();

    private static List<Vec3> places(Detector detector, Image image, Optional<Image> mask) {
        Keypoints found = detector.detect(image, mask);
        return IntStream.range(0, found.size())
                .mapToObj(i -> new Vec3(found.x(i), found.y(i), found.scale(i)))
                .toList();
    }

    @Test
    void findsPointsInsideTheImageWithAScaleOfOneOrMore() {
        assertThat(places(detector(), Views.STREET, Optional.empty()))
                .hasSizeGreaterThan(100)
                .allMatch(at -> at.x() >= -0.5 && at.x() <= Views.WIDTH - 0.5)
                .allMatch(at -> at.y() >= -0.5 && at.y() <= Views.HEIGHT - 0.5)
                .allMatch(at -> at.z() >= 1);
    }

    @Test
    void findsMostOfThemAgainWhenTheImageMoves() {
        List<Vec3> before = places(detector(), Views.STREET, Optional.empty());
        List<Vec3> after = places(detector(), Views.SHIFTED, Optional.empty());
        Predicate<Vec3> seenBefore = at ->
                before.stream().anyMatch(old -> Math.hypot(at.x() - Views.SHIFT - old.x(), at.y() - old.y()) < at.z());
        assertThat(after.stream().filter(seenBefore)).hasSizeGreaterThan(after.size() / 2);
    }

    @Test
    void findsNoneWhereTheMaskIsBlack() {
        Image rightHalf = Views.drawn(Views.WIDTH, Views.HEIGHT, (x, y) -> x < Views.WIDTH / 2 ? 0 : 255);
        assertThat(places(detector(), Views.STREET, Optional.of(rightHalf)))
                .isNotEmpty()
                .allMatch(at -> at.x() > Views.WIDTH / 2.0 - 2);
    }

    @Test
    void findsNoneInABlankImageHoweverSmall() {
        assertThat(places(detector(), Views.BLANK, Optional.empty())).isEmpty();
        assertThat(places(detector(), Views.drawn(32, 32, (x, y) -> 0), Optional.empty()))
                .isEmpty();
    }

    @Test
    void givesOneAnswerOnAnyThreadAndAtAnyStride() {
        Detector detector = detector();
        Image padded = Views.drawn(Views.WIDTH, Views.HEIGHT, Views.STREET::at);
        assertThat(Views.together(() -> places(detector, padded, Optional.empty())))
                .containsOnly(places(detector, Views.STREET, Optional.empty()));
    }
}
