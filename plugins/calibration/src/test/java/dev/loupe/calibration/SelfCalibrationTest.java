package dev.loupe.calibration;

import static dev.loupe.calibration.FilmedWall.LENS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.loupe.testkit.FakeContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SelfCalibrationTest {
    private final FakeContext context = new FakeContext();

    private SelfCalibration estimator(FilmedWall pass) {
        return new SelfCalibration(new SelfCalibration.Options(FilmedWall.OPTIMIZER, 0.02, 7, 0.05), pass.map, context);
    }

    private static FilmedWall offBy(double factor) {
        return new FilmedWall(LensUnknowns.zoomed(LENS, factor), frame -> LENS);
    }

    @Test
    void aLargeErrorAsksForAnotherPass() {
        FilmedWall pass = offBy(1.2);
        assertThat(estimator(pass).revise(pass).orElseThrow().calibration().number("fx"))
                .isCloseTo(LENS.number("fx"), withinPercentage(0.3));
    }

    @Test
    void aSmallErrorIsLeftToTheFinalRefinement() {
        FilmedWall pass = offBy(1.03);
        assertThat(estimator(pass).revise(pass)).isEmpty();
        assertThat(estimator(pass).conclude(pass).calibration().number("fx"))
                .isCloseTo(LENS.number("fx"), withinPercentage(0.3));
        assertThat(context.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1.02, 0", "1.2, 1"})
    void aGivenCalibrationIsKeptAndAWrongOneIsWarnedOf(double factor, int warnings) {
        FilmedWall pass = offBy(factor);
        pass.held = true;
        assertThat(estimator(pass).revise(pass)).isEmpty();
        assertThat(estimator(pass).conclude(pass)).isEqualTo(pass.camera());
        assertThat(context.warnings()).hasSize(warnings).allMatch(warning -> warning.contains("the footage disagrees"));
    }
}
