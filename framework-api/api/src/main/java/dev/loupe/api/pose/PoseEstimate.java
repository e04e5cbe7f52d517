package dev.loupe.api.pose;

import dev.loupe.api.math.Pose;
import java.util.BitSet;
import java.util.Optional;

/** A {@link PoseSolver}'s answer: {@link Found} or {@link Failure}. */
public sealed interface PoseEstimate {
    /** The pose, if there is one with at least {@code minimum} inliers. */
    default Optional<Found> withInliers(int minimum) {
        return this instanceof Found found && found.inlierCount() >= minimum ? Optional.of(found) : Optional.empty();
    }

    /**
     * A pose and its support.
     *
     * @param cameraFromReference from bearings alone, its translation has length 1, or 0 for a pure rotation
     * @param inliers a bit for each correspondence; not to be changed
     * @param rmsError of the inliers, in multiples of their sigmas
     * @param samples how many random samples were tried
     */
    record Found(Pose cameraFromReference, BitSet inliers, double rmsError, int samples) implements PoseEstimate {
        public int inlierCount() {
            return inliers.cardinality();
        }

        public boolean isInlier(int correspondence) {
            return inliers.get(correspondence);
        }
    }

    /** Why there is no pose. */
    enum Failure implements PoseEstimate {
        /** Too few correspondences of the kind that the solver needs. */
        TOO_FEW_CORRESPONDENCES,
        /** No pose explains enough of them. */
        NO_CONSENSUS
    }
}
