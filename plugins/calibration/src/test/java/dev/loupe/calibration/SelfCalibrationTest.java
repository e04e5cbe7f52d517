package dev.loupe.calibration;

import static dev.loupe.calibration.FilmedWall.LENS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.verdict.Reason;
import dev.loupe.testkit.FakeContext;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SelfCalibrationTest {
    private final FakeContext context = new FakeContext();

    private SelfCalibration estimator(FilmedWall pass) {
        return new SelfCalibration(FilmedWall.OPTIONS, pass.map, context);
    }

    private List<String> codes() {
        return context.doubts().stream().map(Reason::code).toList();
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
        assertThat(codes()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1.02, 0", "1.2, 1"})
    void aGivenCalibrationIsKeptAndAWrongOneIsAReason(double factor, int reasons) {
        FilmedWall pass = offBy(factor);
        pass.held = true;
        assertThat(estimator(pass).revise(pass)).isEmpty();
        assertThat(estimator(pass).conclude(pass)).isEqualTo(pass.camera());
        assertThat(context.warnings()).isEmpty();
        assertThat(codes()).hasSize(reasons).allMatch("wrong-calibration"::equals);
    }

    @Test
    void aGivenCalibrationThatLacksAStrongDistortionIsAReason() {
        FilmedWall pass = new FilmedWall(LENS, frame -> LENS.with("distortion", List.of(-0.25, 0.07, 0.0, 0.0)));
        pass.held = true;
        estimator(pass).conclude(pass);
        assertThat(codes()).containsExactly("wrong-calibration");
    }

    @Test
    void aLensThatTheMapCannotFollowIsAReasonAndItsSigmaCoversTheTruth() {
        FilmedWall pass = offBy(1.2);
        CameraEstimate found = estimator(pass).conclude(pass);
        assertThat(found.calibration()).isEqualTo(pass.camera().calibration());
        assertThat(found.focalSigma()).isBetween(0.15, 0.2);
        assertThat(codes()).containsExactly("unsettled-lens");
    }

    @Test
    void anEarlierEstimateStaysUnlessTheFootageKnowsBetter() {
        FilmedWall agreed = offBy(1.005);
        agreed.sigma = 0.004;
        assertThat(estimator(agreed).conclude(agreed)).isEqualTo(agreed.camera());
        FilmedWall contradicted = offBy(1.05);
        contradicted.sigma = 0.004;
        assertThat(estimator(contradicted).conclude(contradicted).calibration().number("fx"))
                .isCloseTo(LENS.number("fx"), withinPercentage(0.3));
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "1.01, 0", "1.04, 1", "0.9, 1", "1.25, 1"})
    void localisedFramesCheckAGivenCalibration(double factor, int reasons) {
        FilmedWall pass = offBy(1).localisedThrough(LensUnknowns.zoomed(LENS, factor));
        pass.held = true;
        estimator(pass).conclude(pass);
        assertThat(codes()).hasSize(reasons).allMatch("wrong-calibration"::equals);
    }

    @Test
    void localisedFramesGiveAnUnknownLens() {
        FilmedWall pass = offBy(1).localisedThrough(LensUnknowns.zoomed(LENS, 1.1));
        assertThat(estimator(pass).revise(pass).orElseThrow().calibration().number("fx"))
                .isCloseTo(1.1 * LENS.number("fx"), withinPercentage(0.3));
    }

    @Test
    void anUnknownLensThatLocalisedFramesDoNotShowIsAReason() {
        FilmedWall pass = offBy(1).localisedBlindly();
        estimator(pass).conclude(pass);
        assertThat(codes()).containsExactly("unconfirmed-lens");
    }
}
