package dev.loupe.api.slam;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;
import java.util.List;
import java.util.Optional;

/**
 * Finds or checks the camera from the map that a pipeline builds. Tracks and outliers are chosen under the camera in
 * use, so it may have the footage tracked again with a better one. Each pass over the footage has new parts. Called on
 * the frame loop's thread, and never for a calibrated rig or a camera with no focal length.
 */
public interface CameraEstimator {
    /**
     * One pass over the footage. Work that is joined before the estimator's call returns may read it too. Implemented
     * by the runtime; it may gain methods.
     */
    interface Pass {
        /** The camera that this pass tracks with, in the size of its frames. */
        CameraEstimate camera();

        /** The whole number by which the input's width and height were divided to give these frames. */
        int reduction();

        /** How many passes came before this one. */
        int number();

        /** Whether the user has given the calibration, so that it is only to be checked. */
        boolean isHeld();

        /** Whether the last frame has been tracked. */
        boolean isOver();

        /** Whether the footage can be tracked again. A long stream cannot. */
        boolean canRepeat();

        /** Whether a final refinement will adjust the map to what {@link #conclude} returns. */
        boolean canAdopt();

        /** The keyframes before this one come from a saved map. */
        int firstKeyframe();

        /** The index of the first frame that has been read. */
        int firstFrame();

        /** The index of the last frame that has been read. */
        int lastFrame();

        /** The frames that have a pose, in order. */
        List<FramePose> poses();

        /**
         * The installed model for a calibration; for a 360 camera, the rig in which each lens is that. Any thread may
         * ask.
         *
         * @throws dev.loupe.api.input.InputException if the model refuses its values
         */
        CameraModel model(Calibration calibration);
    }

    /**
     * Called after each frame that adds a keyframe, and once more when the pass is over.
     *
     * @return a camera with which to track again from the first frame, or empty to go on
     */
    Optional<CameraEstimate> revise(Pass pass);

    /** The best estimate from the finished map of the last pass. The estimator warns and doubts through its context. */
    CameraEstimate conclude(Pass pass);
}
