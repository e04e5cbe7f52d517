package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.slam.CameraEstimator;
import dev.loupe.api.slam.FramePose;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every {@link CameraEstimator} must do, on an exact map from a fisheye whose radius grows evenly. */
@ExtendWith(StatesRule.class)
public abstract class CameraEstimatorContract {
    private static final double FOCAL = 1 / Views.CAMERA.pixelAngle();

    protected CameraEstimatorContract() {}

    /** A new, empty one. */
    protected abstract MapStore mapStore();

    protected abstract CameraEstimator cameraEstimator(MapView map);

    /** The installed model, as {@code Loupe.camera} gives it. */
    protected abstract CameraModel model(Calibration calibration);

    private record LastPass(
            CameraEstimate camera,
            boolean isHeld,
            int reduction,
            int number,
            boolean isOver,
            boolean canRepeat,
            boolean canAdopt,
            int firstKeyframe,
            int firstFrame,
            int lastFrame,
            List<FramePose> poses,
            Function<Calibration, CameraModel> models)
            implements CameraEstimator.Pass {
        @Override
        public CameraModel model(Calibration calibration) {
            return models.apply(calibration);
        }
    }

    private CameraEstimator.Pass pass(double focal, boolean held) {
        Calibration lens = Calibration.ofFieldOfView(Views.WIDTH, Views.HEIGHT, 90)
                .with("model", "fisheye")
                .with("fx", focal)
                .with("fy", focal);
        CameraEstimate.Source source = held ? CameraEstimate.Source.FILE : CameraEstimate.Source.ESTIMATED;
        CameraEstimate camera = new CameraEstimate(lens, source, held ? 0 : 0.5, List.of());
        return new LastPass(
                camera,
                held,
                /* reduction= */ 1,
                /* number= */ 0,
                /* isOver= */ true,
                /* canRepeat= */ true,
                /* canAdopt= */ true,
                /* firstKeyframe= */ 0,
                /* firstFrame= */ 0,
                /* lastFrame= */ Courtyard.KEYFRAMES - 1,
                List.of(),
                this::model);
    }

    private CameraEstimator onAMap() {
        return cameraEstimator(Courtyard.mapped(mapStore(), 0));
    }

    @Test
    void theTrueFocalLengthLiesWithinThreeSigmas() {
        for (double start : new double[] {0.93, 1, 1.07}) {
            CameraEstimate found = onAMap().conclude(pass(start * FOCAL, false));
            assertThat(found.calibration().number("fx") / FOCAL).isCloseTo(1, within(3 * found.focalSigma()));
            assertThat(found.focalSigma()).isLessThan(0.5);
        }
    }

    @Test
    void theRightCameraIsNotTrackedAgain() {
        assertThat(onAMap().revise(pass(FOCAL, false))).isEmpty();
    }

    @Test
    void aGivenCalibrationIsKept() {
        CameraEstimator.Pass pass = pass(1.2 * FOCAL, true);
        assertThat(onAMap().revise(pass)).isEmpty();
        assertThat(onAMap().conclude(pass).calibration())
                .isEqualTo(pass.camera().calibration());
    }

    @Test
    void withNoMapNothingIsLearnt() {
        CameraEstimator.Pass pass = pass(FOCAL, false);
        assertThat(cameraEstimator(mapStore()).conclude(pass).focalSigma())
                .isGreaterThanOrEqualTo(pass.camera().focalSigma());
    }
}
