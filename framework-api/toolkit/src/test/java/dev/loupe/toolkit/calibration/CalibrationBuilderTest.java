package dev.loupe.toolkit.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.InputException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CalibrationBuilderTest {
    private static CalibrationBuilder skewed(double skew) {
        return CalibrationBuilder.ofMatrix("K.txt", "pinhole", new double[] {500, skew, 320, 0, 400, 200, 0, 0, 1});
    }

    @Test
    void aRegionWithBinnedPixelsKeepsEachRay() {
        Calibration lens =
                skewed(0).size(640, 480).crop(20, 10, 601, 400).bin(2, 4).build();
        assertThat(lens.values())
                .containsAllEntriesOf(
                        Map.of("fx", 250.0, "fy", 100.0, "cx", 149.75, "cy", 47.125, "width", 300.0, "height", 100.0));
        assertThat(skewed(0).bin(0, 0).build()).isEqualTo(skewed(0).build());
        assertThat(skewed(0).bin(2, 0).build().values())
                .containsEntry("fy", 400.0)
                .doesNotContainKey("width");
    }

    @Test
    void aTermThatNoModelHasIsPassedReportedOrRefusedByItsSize() {
        assertThat(skewed(0.01).build().notices()).isEmpty();
        assertThat(skewed(1).build().notices()).singleElement().asString().contains("K.txt", "0.50 pixels");
        assertThatThrownBy(() -> skewed(3)).isInstanceOf(InputException.class).hasMessageContaining("1.50 pixels");
    }

    @Test
    void thinPrismTermsMustBeZero() {
        assertThat(skewed(0).distortion(1, 2, 3, 4, 5, 6, 7, 8, 0, 0).build().values())
                .containsEntry("distortion", List.of(1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0));
        assertThatThrownBy(() -> skewed(0).distortion(0, 0, 0, 0, 0, 0, 0, 0, 0.1))
                .hasMessageContaining("Thin-prism");
    }
}
