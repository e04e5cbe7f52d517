package dev.loupe.api.slam;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.pose.PoseSolver;
import java.util.Optional;

/**
 * Tests by geometry whether two keyframes show one place. It reads an injected {@link MapView}, on the frame loop's
 * thread unless it {@link #allowsConcurrentCalls}.
 */
public interface LoopVerifier {
    /**
     * A place that a keyframe sees again.
     *
     * @param matched the keyframe nearest to it among the candidate and its neighbours
     * @param landmarks those of the matched side that the keyframe's {@code features} show
     * @param sceneRange the median distance to them, in the unit of the matched keyframe
     */
    record Revisit(
            int keyframe,
            int matched,
            Similarity matchedFromKeyframe,
            int[] landmarks,
            int[] features,
            double sceneRange) {
        public Revisit withMatchedFromKeyframe(Similarity value) {
            return new Revisit(keyframe, matched, value, landmarks, features, sceneRange);
        }
    }

    /**
     * Empty unless at least {@code minInliers} landmarks agree. The keyframes may be of two maps.
     *
     * @param solver poses a camera against 3D points
     */
    Optional<Revisit> verify(Keyframe keyframe, LoopCandidate candidate, PoseSolver solver, int minInliers);

    /** The same for a keyframe that was taken by another camera than the injected one. */
    default Optional<Revisit> verify(
            Keyframe keyframe, CameraModel camera, LoopCandidate candidate, PoseSolver solver, int minInliers) {
        return verify(keyframe, candidate, solver, minInliers);
    }

    /** Whether several threads may verify at once, for as long as the map does not change. */
    default boolean allowsConcurrentCalls() {
        return false;
    }
}
