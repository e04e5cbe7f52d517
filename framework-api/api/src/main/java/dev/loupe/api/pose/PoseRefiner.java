package dev.loupe.api.pose;

import dev.loupe.api.math.Pose;

/** Improves a pose that is nearly right. It keeps no state, and may be called from several threads at once. */
public interface PoseRefiner {
    /**
     * The better pose and its inliers, however few. A correspondence with no point or inverse range is at infinity.
     *
     * @param maxError of an inlier, in sigmas; it may be widened for a frame that is noisy throughout
     */
    PoseEstimate.Found refine(PoseProblem problem, Pose cameraFromReference, double maxError);
}
