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

/** What every {@link CameraEstimator} must do, on an exact map from a fisheye whose radius grows evenly. */
public abstract class CameraEstimatorContract {
    private static final double FOCAL = 1 / Views.CAMERA.pixelAngle();

    protected CameraEstimatorContract() {}

    /** A new, empty one. */
    protected abstract MapStore mapStore();

    protected abstract CameraEstimator cameraEstimator(MapView map);

    /** The installed model, as {@code Loupe.camera} gives it. */
    protected abstract CameraModel model(Calibration calibration);

    private record LastPass(
            CameraEstimate camera, boolean isHeld, int lastFrame, Function<Calibration, CameraModel> models)
            implements CameraEstimator.Pass {
        @Override
        public int reduction() {
            return 1;
        }

        @Override
        public int number() {
            return 0;
        }

        @Override
        public boolean isOver() {
            return true;
        }

        @Override
        public boolean canRepeat() {
            return true;
        }

        @Override
        public boolean canAdopt() {
            return true;
        }

        @Override
        public int firstKeyframe() {
            return 0;
        }

        @Override
        public int firstFrame() {
            return 0;
        }

        @Override
        public List<FramePose> poses() {
            return List.of();
        }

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
        return new LastPass(camera, held, Courtyard.KEYFRAMES - 1, this::model);
    }

    private CameraEstimator onAMap() {
        MapStore store = mapStore();
        new Courtyard().map(store, 0, 1, 0, point -> true);
        return cameraEstimator(store);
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
