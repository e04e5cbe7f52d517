package dev.loupe.runtime.internal.run;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.Rig;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.output.CameraReport;
import dev.loupe.api.slam.CameraEstimator;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.verdict.Reason;
import dev.loupe.runtime.internal.camera.CalibratedCamera;
import dev.loupe.runtime.internal.camera.Cameras;
import dev.loupe.runtime.internal.camera.SharedLens;
import dev.loupe.runtime.internal.map.MapData;
import dev.loupe.runtime.internal.map.StoredCamera;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;

/** Asks the pipeline's {@link CameraEstimator} about one pass, and carries out its answers. */
final class CameraStage implements CameraEstimator.Pass {
    /** So that an estimator that never settles cannot keep a run from ending. */
    private static final int MAX_PASSES = 12;

    /** A larger relative error of the focal length gets a warning, unless it is within the fit's sigma. */
    private static final double MAX_SILENT_FOCAL_ERROR = 0.03;

    private final RunSetup setup;
    private final RunState state;
    private final Cameras cameras;
    private final FrameLog frameLog;
    private final Optional<CameraEstimator> estimator;

    private CameraModel camera;
    private int keyframesSeen;
    private boolean over;
    private boolean concluded;

    CameraStage(RunState state) {
        this.state = state;
        setup = state.setup();
        frameLog = state.frameLog();
        cameras = state.keeper().cameras();
        camera = setup.camera();
        keyframesSeen = state.map().keyframeCount();
        Optional<CameraEstimator> part = state.part(CameraEstimator.class);
        boolean hasFocalLength = SharedLens.of(camera)
                .filter(lens -> lens.calibration().number("fx") > 0)
                .isPresent();
        estimator = hasFocalLength ? part : Optional.empty();
        if (state.changeableCamera().isPresent() && estimator.isEmpty()) {
            String message =
                    "the camera is not estimated, since the pipeline's cameraEstimator is 'none': the result is"
                            + " only as good as the first guess of the lens."
                            + " Add --set cameraEstimator=self-calibration, or give --camera FILE";
            if (known().origin().isGuess()) {
                state.context().doubt(Reason.doubtful("unconfirmed-lens", message));
            } else {
                state.context().warn(message);
            }
        }
    }

    /** A camera to inject in place of the run's own, if that may change. */
    static Optional<RunCamera> changeable(CameraModel camera) {
        return camera instanceof CalibratedCamera known && !known.origin().held()
                ? Optional.of(new RunCamera(known.model()))
                : Optional.empty();
    }

    /** The camera with which to track again, if there is to be another pass. */
    Optional<CameraModel> revise(boolean lastFrameDone) {
        over = lastFrameDone;
        if (estimator.isEmpty() || (!over && state.map().keyframeCount() == keyframesSeen)) {
            return Optional.empty();
        }
        keyframesSeen = state.map().keyframeCount();
        Optional<CameraEstimate> better =
                setup.clock().time("calibrate", () -> estimator.get().revise(this));
        return better.isPresent() && canRepeat() ? Optional.of(under(better.get())) : Optional.empty();
    }

    /**
     * Takes the estimator's last word, once.
     *
     * @param adjusting whether the map will be adjusted afterwards, so that the camera may still change
     * @return the new focal length over the old, if it has changed
     */
    OptionalDouble conclude(boolean adjusting) {
        if (estimator.isEmpty() || concluded) {
            return OptionalDouble.empty();
        }
        concluded = true;
        over = true;
        CameraEstimate used = camera();
        CameraEstimate found =
                setup.clock().time("calibrate", () -> estimator.get().conclude(this));
        if (isHeld()) {
            return OptionalDouble.empty();
        }
        CalibratedCamera better = known().revised(found, cameras);
        double ratio = found.calibration().number("fx") / used.calibration().number("fx");
        if (!found.calibration().equals(used.calibration())
                && adjusting
                && canAdopt()
                && state.map().recalibrate(better)) {
            state.changeableCamera().orElseThrow().replace(better.model());
            camera = better;
            return OptionalDouble.of(ratio);
        }
        if (Math.abs(ratio - 1) > Math.max(MAX_SILENT_FOCAL_ERROR, found.focalSigma())) {
            state.context()
                    .warn(String.format(
                            Locale.ROOT,
                            "the footage fits a field of view of %.1f degrees, but was tracked with %.1f and could not"
                                    + " be tracked again: run it with --fov %.1f",
                            better.fieldOfView(),
                            known().fieldOfView(),
                            better.fieldOfView()));
        }
        CameraEstimate.Source source = ratio == 1 ? found.source() : used.source();
        double sigma = Math.hypot(found.focalSigma(), ratio - 1);
        if (state.map().keyframeCount() == firstKeyframe()) {
            // Frames that were only localised show their lens against the map's.
            sigma = Math.hypot(sigma, savedSigma());
        }
        camera = under(new CameraEstimate(used.calibration(), source, sigma, used.stretches()));
        state.keeper().restate(camera);
        return OptionalDouble.empty();
    }

    private double savedSigma() {
        return setup.start().orElse(MapData.EMPTY).cameras().stream()
                .mapToDouble(StoredCamera::focalSigma)
                .max()
                .orElse(0);
    }

    Optional<CameraReport> report() {
        return new CameraReports(cameras).of(camera);
    }

    private CalibratedCamera known() {
        return SharedLens.of(camera).orElseThrow();
    }

    private CameraModel under(CameraEstimate estimate) {
        return SharedLens.changed(camera, lens -> lens.revised(estimate, cameras));
    }

    @Override
    public CameraEstimate camera() {
        return known().estimate();
    }

    @Override
    public int reduction() {
        return known().origin().reductionFactor();
    }

    @Override
    public int number() {
        return setup.pass().number();
    }

    @Override
    public boolean isHeld() {
        return known().origin().held();
    }

    @Override
    public boolean isOver() {
        return over;
    }

    @Override
    public boolean canRepeat() {
        return number() + 1 < MAX_PASSES && setup.pass().canRepeat().test(frameLog.size());
    }

    @Override
    public boolean canAdopt() {
        return setup.pipeline().slots().containsKey(ExtensionPoint.REFINER)
                && !setup.settings().isRealtime()
                && setup.start().isEmpty()
                && camera().stretches().isEmpty()
                && !(camera instanceof Rig);
    }

    @Override
    public int firstKeyframe() {
        return frameLog.firstKeyframe();
    }

    @Override
    public int firstFrame() {
        return frameLog.firstFrame();
    }

    @Override
    public int lastFrame() {
        return frameLog.lastFrame();
    }

    @Override
    public List<FramePose> poses() {
        return frameLog.poses();
    }

    @Override
    public CameraModel model(Calibration calibration) {
        CameraModel lens = cameras.create(calibration).model();
        return SharedLens.changed(camera, old -> lens);
    }
}
