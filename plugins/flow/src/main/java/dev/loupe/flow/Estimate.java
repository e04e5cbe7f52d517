package dev.loupe.flow;

import dev.loupe.api.math.Pose;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Observations;

/**
 * A search's answer: a frame's pose against the reference keyframe, with the correspondences that agree.
 *
 * @param wideBaseline whether it took wide-baseline matching to find it
 * @param candidates the inliers, and the tracks that were found but do not agree
 */
record Estimate(Pose cameraFromKeyframe, TrackTable inliers, boolean wideBaseline, TrackTable candidates) {
    /** Enough to pose a frame again, at under 3 KB a frame. */
    private static final int MAX_KEPT_OBSERVATIONS = 200;

    Estimate(Pose cameraFromKeyframe, TrackTable inliers) {
        this(cameraFromKeyframe, inliers, false, inliers);
    }

    Estimate among(TrackTable found) {
        return new Estimate(cameraFromKeyframe, inliers, wideBaseline, found);
    }

    Estimate withWideBaseline(boolean value) {
        return new Estimate(cameraFromKeyframe, inliers, value, candidates);
    }

    int inlierCount() {
        return inliers.size();
    }

    int landmarkCount() {
        return inliers.mappedCount();
    }

    /** As the pose of a frame that is no keyframe, with an even sample of its tracks. */
    FramePose poseOf(int frame, int keyframe, boolean rotationOnly) {
        TrackTable tracks = inliers.withoutMatches();
        int[] features = new int[Math.min(tracks.size(), MAX_KEPT_OBSERVATIONS)];
        float[] pixels = new float[2 * features.length];
        for (int n = 0; n < features.length; n++) {
            int row = n * tracks.size() / features.length;
            features[n] = tracks.feature[row];
            pixels[2 * n] = (float) tracks.x[row];
            pixels[2 * n + 1] = (float) tracks.y[row];
        }
        Observations observations = new Observations(features, pixels);
        return new FramePose(frame, keyframe, cameraFromKeyframe.inverse(), inliers.size(), rotationOnly, observations);
    }
}
