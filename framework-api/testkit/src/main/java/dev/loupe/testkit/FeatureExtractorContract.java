package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.FeatureExtractor;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every {@link FeatureExtractor} must do: all that a detector must, and describe its own keypoints. */
@ExtendWith(StatesRule.class)
public abstract class FeatureExtractorContract extends DetectorContract {
    protected FeatureExtractorContract() {}

    protected abstract FeatureExtractor extractor();

    @Override
    protected final Detector detector() {
        FeatureExtractor extractor = extractor();
        return (image, mask) -> extractor.extract(image, Optional.empty()).keypoints(mask);
    }

    @Test
    void itsOwnKeypointsFindThemselvesInAnotherImageByDescriptor() {
        FeatureExtractor extractor = extractor();
        FeatureExtractor.Extraction first = extractor.extract(Views.STREET, Optional.empty());
        FeatureExtractor.Extraction second = extractor.extract(Views.SHIFTED, Optional.empty());
        Keypoints before = first.keypoints(Optional.empty());
        Keypoints after = second.keypoints(Optional.empty());
        Descriptors queries = first.describe(before);
        Descriptors candidates = second.describe(after);
        assertThat(after.size()).isPositive();
        List<Integer> rows = IntStream.range(0, after.size()).boxed().toList();
        IntPredicate findsItself = i -> {
            int j = Collections.min(rows, Comparator.comparingDouble(row -> queries.distance(i, candidates, row)));
            return Math.hypot(after.x(j) - Views.SHIFT - before.x(i), after.y(j) - before.y(i)) < 2 * before.scale(i);
        };
        assertThat(IntStream.range(0, before.size()).filter(findsItself)).hasSizeGreaterThan(before.size() / 2);
    }

    @Test
    void describesAnyPlaceEvenInABlankImageInTheKindThatItOffers() {
        FeatureExtractor extractor = extractor();
        Keypoints places = Keypoints.builder()
                .add(0, 0, 1, 1)
                .add(Views.WIDTH - 1, Views.HEIGHT - 1, 3, 1)
                .build();
        for (Image image : List.of(Views.STREET, Views.BLANK)) {
            FeatureExtractor.Extraction found = extractor.extract(image, Optional.empty());
            Descriptors rows = found.describe(places);
            assertThat(rows.size()).isEqualTo(2);
            assertThat(rows.distance(0, rows, 1)).isBetween(0f, 1f);
            assertThat(found.describe(Keypoints.builder().build()).size()).isZero();
            DescriptorContract.assertOffersTheirKind(extractor, rows);
        }
    }
}
