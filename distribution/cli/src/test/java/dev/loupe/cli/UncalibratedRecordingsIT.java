package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.Figure;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.Recordings;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Recordings with their calibrations hidden. The benchmark {@code uncalibrated} holds the slow ones too. */
class UncalibratedRecordingsIT {
    private static double focal(RunResult result) {
        return result.calibration().orElseThrow().estimate().calibration().number("fx");
    }

    /** The limits are one and a half times what the calibrated runs give. */
    @LongTest
    @ParameterizedTest
    @CsvSource({
        "general, euroc-mh05, 458.0, ATE_SIM3, 0.054",
        "general, arkit-room, 212.69, ATE_SIM3, 0.078",
        "general, tum-rpy, 517.3, ROT_RMSE, 2.8",
        "general, redkitchen, 525, ATE_SIM3, 0.07"
    })
    void theFocalLengthIsFoundAtLittleLoss(
            String pipeline, String recording, double calibrated, Figure figure, double limit) {
        Trial.Outcome outcome = new Trial(pipeline, recording).uncalibrated().run(0, 2);
        double sigma = outcome.result().calibration().orElseThrow().estimate().focalSigma();
        assertThat(outcome.coverage()).isOne();
        assertThat(focal(outcome.result()) / calibrated).isCloseTo(1, within(Math.min(0.025, 3 * sigma)));
        assertThat(outcome.figures().get(figure)).isLessThan(limit);
        assertThat(outcome.wrongPlaces()).as("loops between two places").isZero();
        assertThat(outcome.result().warnings()).isEmpty();
    }

    @LongTest
    @Test
    void straightTravelIsWarnedOf() {
        Trial.Outcome outcome = new Trial("general", "kitti04").uncalibrated().run(0, 2);
        assertThat(outcome.coverage()).isOne();
        assertThat(outcome.wrongPlaces()).as("loops between two places").isZero();
        assertThat(outcome.result().warnings()).singleElement().asString().contains("hardly shows the focal length");
    }

    /** From the usual guess, its lens of 14 degrees lies in another minimum. */
    @LongTest
    @Test
    void aTurntableThroughALongLensIsFound() {
        Trial.Outcome outcome = new Trial("general", "turntable").uncalibrated().run(0, 2);
        double sigma = outcome.result().calibration().orElseThrow().estimate().focalSigma();
        assertThat(focal(outcome.result()) / 2887).isCloseTo(1, within(Math.min(0.04, 3 * sigma)));
        assertThat(outcome.figures().get(Figure.ROT_RMSE)).isLessThan(0.4);
        assertThat(outcome.result().loops()).isNotEmpty();
        assertThat(outcome.result().warnings()).singleElement().asString().contains("as on a turntable");
    }

    @Test
    void filesSayWhatTheyKnow() {
        Map.of(
                        "phone-lund/images",
                        "pinhole by its EXIF",
                        "gopro/hero7.mp4",
                        "fisheye by its GoPro",
                        "theta-flat",
                        "equirectangular by its shape")
                .forEach((input, expected) -> {
                    try (Footage footage = Scenes.LOUPE.openFootage(
                            Recordings.path(input).toString(),
                            FootageSettings.defaults().withEstimatedCamera().withFrames(0, 1),
                            notice -> {})) {
                        CameraEstimate start = Scenes.LOUPE
                                .run(
                                        Scenes.LOUPE.pipeline("general", List.of()),
                                        footage,
                                        RunSettings.defaults(),
                                        new RunListener() {})
                                .result()
                                .calibration()
                                .orElseThrow()
                                .estimate();
                        assertThat(start.source())
                                .isEqualTo(
                                        expected.endsWith("shape")
                                                ? CameraEstimate.Source.ESTIMATED
                                                : CameraEstimate.Source.METADATA);
                        assertThat(start.calibration().values().get("model") + " by "
                                        + start.calibration().origin())
                                .startsWith(expected);
                    }
                });
    }
}
