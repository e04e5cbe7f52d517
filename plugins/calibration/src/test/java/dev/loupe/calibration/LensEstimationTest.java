package dev.loupe.calibration;

import static dev.loupe.calibration.FilmedWall.LENS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.input.Calibration;
import java.util.List;
import org.junit.jupiter.api.Test;

class LensEstimationTest {
    private static final double FOCAL = LENS.number("fx");

    @Test
    void aWrongFocalLengthAndAMissingDistortionAreFound() {
        Calibration truth = LENS.with("distortion", List.of(-0.06, 0.0, 0.0, 0.0));
        LensEstimation.Fitted found = new FilmedWall(LensUnknowns.zoomed(LENS, 1.15), frame -> truth).fitted();
        LensUnknowns lens = new LensUnknowns(found.lenses().get(0));
        assertThat(lens.is(LensUnknowns.PINHOLE)).isTrue();
        assertThat(lens.base().number("fx")).isCloseTo(FOCAL, withinPercentage(0.3));
        assertThat(lens.values()[LensUnknowns.K1]).isCloseTo(-0.06, within(0.005));
        assertThat(found.focalSigma()).isLessThan(0.01);
    }

    @Test
    void aFisheyeIsToldFromAPinhole() {
        Calibration truth =
                LensUnknowns.zoomed(LENS, 0.6).with("model", "fisheye").with("distortion", List.of(0.0, 0.0, 0.0, 0.0));
        Calibration found = new FilmedWall(LensUnknowns.zoomed(LENS, 0.6), frame -> truth)
                .fitted()
                .lenses()
                .get(0);
        assertThat(found.values()).containsEntry("model", "fisheye");
        assertThat(found.number("fx")).isCloseTo(0.6 * FOCAL, withinPercentage(0.5));
    }

    @Test
    void aSlowZoomIsFoundAndAFixedLensShowsNone() {
        FilmedWall zooming = new FilmedWall(LENS, frame -> LensUnknowns.zoomed(LENS, Math.exp(0.15 * frame / 13)));
        SlowZoom.Change change = zooming.slowZoom().orElseThrow();
        assertThat(List.of(change.from(), change.to())).containsExactly(0, 13);
        assertThat(Math.log(change.factor())).isCloseTo(0.15, within(0.02));
        FilmedWall fixed = new FilmedWall(LENS, frame -> LENS);
        assertThat(fixed.slowZoom()).isEmpty();
    }

    @Test
    void zoomsAreDescribedOneByOneAndSmallOnesNotAtAll() {
        FilmedWall pass = new FilmedWall(LENS, frame -> LENS);
        assertThat(Zooms.find(pass, frame -> frame < 1 ? 1 : frame < 12 ? 1.5 : 1.2 - 0.45 * (frame - 12)))
                .map(Zooms.Zoom::toString)
                .containsExactly(
                        "the focal length changes by +50 % at frame 1",
                        "the focal length changes by -50 % from frame 12 to frame 13");
        assertThat(Zooms.find(pass, frame -> frame < 5 ? 1 : 1.02)).isEmpty();
        assertThat(Zooms.followed(pass, frame -> frame < 5 ? 1 : 2).stretches())
                .containsExactly(new CameraEstimate.Stretch(5, 13, 0, LensUnknowns.zoomed(LENS, 2)));
    }
}
