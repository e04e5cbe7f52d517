package dev.loupe.api.pose;

import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;

/**
 * Estimates a camera's pose in a reference frame from correspondences that include outliers.
 *
 * <p>Its {@link Part} declares which correspondences it needs by what it offers: {@link Capability#POSE_FROM_POINTS}
 * or {@link Capability#POSE_FROM_BEARINGS}. It may be called from several threads at once. Its random numbers come
 * from {@link RunContext#seed} and the problem alone, so one problem always has one answer.
 */
public interface PoseSolver {
    /** The refined pose with its inliers, or a named failure; hard data is never an exception. */
    PoseEstimate solve(PoseProblem problem);
}
