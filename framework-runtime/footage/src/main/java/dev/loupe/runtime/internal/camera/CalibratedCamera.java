package dev.loupe.runtime.internal.camera;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;

/** A camera model with the camera JSON that it was made from, so that a saved map can hold it. */
public record CalibratedCamera(CameraModel model, Calibration calibration, CameraOrigin origin)
        implements ForwardingCamera {
    /** The key of camera JSON that marks an estimate. It is in the origin, and never in the {@link #calibration}. */
    static final String FOCAL_SIGMA = "focalSigma";

    /** Camera JSON as a file holds it: with the sigma of its focal length, unless that is 0. */
    public static Calibration stated(Calibration lens, double focalSigma) {
        return focalSigma > 0 ? lens.with(FOCAL_SIGMA, focalSigma) : lens;
    }

    public CameraEstimate estimate() {
        return new CameraEstimate(calibration, origin.source(), origin.focalSigma(), origin.stretches());
    }

    public CalibratedCamera from(CameraOrigin other) {
        return new CalibratedCamera(model, calibration, other);
    }

    /** The camera of the same input under another estimate. */
    public CalibratedCamera revised(CameraEstimate estimate, Cameras cameras) {
        if (estimate.calibration().number("width") != width()
                || estimate.calibration().number("height") != height()) {
            throw new IllegalArgumentException("an estimate must be for frames of " + width() + "x" + height() + ": "
                    + estimate.calibration().values());
        }
        return cameras.create(estimate.calibration()).from(origin.revised(estimate));
    }
}
