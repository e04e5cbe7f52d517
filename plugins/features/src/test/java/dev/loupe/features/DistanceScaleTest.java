package dev.loupe.features;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.testkit.ClassPathParts;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DistanceScaleTest {
    @AutoClose
    private static final ClassPathParts PARTS = ClassPathParts.with();

    private static double limitFor(String descriptor) {
        return DistanceScale.limit(-1, 0.1875, PARTS.make(Descriptor.class, descriptor));
    }

    @Test
    void briefIsTheUnit() {
        assertThat(DistanceScale.distanceOf(PARTS.make(Descriptor.class, "brief")))
                .isCloseTo(DistanceScale.BRIEF_DISTANCE, within(0.005));
        assertThat(limitFor("brief")).isEqualTo(0.1875);
    }

    /** Each value keeps 98 % of that descriptor's right matches on a drive. */
    @ParameterizedTest
    @CsvSource({"orb, 0.23", "teblid, 0.22", "brisk, 0.225", "sift, 0.29", "root-sift, 0.23"})
    void otherDescriptorsGetTheLimitThatTheyNeed(String descriptor, double needed) {
        assertThat(limitFor(descriptor)).isCloseTo(needed, within(0.02));
    }

    @Test
    void aGivenLimitStandsAndEqualRowsGetNoLooserOne() {
        Descriptor zeros = (image, keypoints) -> Descriptors.ofBits(new long[keypoints.size()], 1);
        assertThat(DistanceScale.limit(0.1, 0.1875, zeros)).isEqualTo(0.1);
        assertThat(DistanceScale.limit(-1, 0.1875, zeros)).isEqualTo(0.1875);
    }
}
