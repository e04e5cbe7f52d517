package dev.loupe.runtime.internal.footage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Calibration;
import dev.loupe.runtime.internal.FakeInputs;
import dev.loupe.runtime.internal.camera.CalibratedCamera;
import dev.loupe.runtime.internal.camera.Cameras;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReducedSourceTest {
    @ParameterizedTest
    @CsvSource({"3840, 70, 30, 3", "3840, 70, 60, 4", "1920, 70, 60, 2", "1280, 70, 120, 1", "3840, 130, 30, 2"})
    void largeFramesAreReducedMoreAtAHighRateAndLessThroughAWideLens(
            int width, double degrees, double rate, int factor) {
        CalibratedCamera camera =
                new Cameras(FakeInputs.catalog()).create(Calibration.ofFieldOfView(width, width * 9 / 16, degrees));
        assertThat(ReducedSource.usualFactor(List.of(camera), OptionalDouble.of(rate)))
                .isEqualTo(factor);
    }
}
