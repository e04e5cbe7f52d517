package dev.loupe.api.track;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseSolver;
import java.util.BitSet;
import java.util.List;

/** Decides whether two views can start a map, and finds the motion between them. It keeps no state between calls. */
public interface Initializer {
    /**
     * Two views of a camera that may have moved.
     *
     * @param pairs the later view's bearings, each with the first view's as its reference bearing; some may be wrong
     * @param between each pair's bearing in a view between the two, not finite where unseen; empty if there is none
     * @param solver poses a camera against a second view
     * @param parallax in radians, which {@code minWidePairs} of the inliers must have
     * @param canWait false if the pairs are running out, so that a later view will be no better
     */
    record Views(
            PoseProblem pairs,
            List<Vec3> between,
            PoseSolver solver,
            double parallax,
            int minWidePairs,
            int minInliers,
            boolean canWait) {
        public Views withSolver(PoseSolver value) {
            return new Views(pairs, between, value, parallax, minWidePairs, minInliers, canWait);
        }

        public Views withParallax(double value) {
            return new Views(pairs, between, solver, value, minWidePairs, minInliers, canWait);
        }

        public Views withMinInliers(int value) {
            return new Views(pairs, between, solver, parallax, minWidePairs, value, canWait);
        }
    }

    /** A {@link Start}, or the reason to {@link Wait}. */
    sealed interface Outcome {}

    /**
     * The motion from which a map can be triangulated.
     *
     * @param laterFromFirst with a baseline of length 1
     * @param inliers a bit for each pair; not to be changed
     */
    record Start(Pose laterFromFirst, BitSet inliers) implements Outcome {}

    /** Why no map can start yet. It may gain constants. */
    enum Wait implements Outcome {
        /** Too few pairs agree on one motion. */
        TOO_FEW_PAIRS,
        /** The camera has only stood or turned. */
        NO_PARALLAX,
        /** Two motions fit, as for a plane. */
        AMBIGUOUS
    }

    /** Hard data is never an exception. */
    Outcome initialize(Views views);
}
