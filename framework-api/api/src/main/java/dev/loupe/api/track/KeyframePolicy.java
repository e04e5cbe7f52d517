package dev.loupe.api.track;

/** Decides whether a posed frame becomes a keyframe. Runs on the frame loop's thread. */
public interface KeyframePolicy {
    /**
     * The state of tracking since the last keyframe.
     *
     * @param frames how many frames have been posed since, this one included
     * @param baseline the distance moved, as a share of the scene's range
     * @param turn in radians
     * @param mostInliers the most inliers that any of those frames had
     */
    record State(int frames, double baseline, double turn, int inliers, int mostInliers) {}

    /**
     * The spacing of keyframes that the tracker's options ask for. A policy may have ideas of its own.
     *
     * @param baseline as a share of the scene's range
     * @param turn in radians
     * @param share of the most inliers, below which tracking has thinned
     * @param fewestInliers below which it has thinned in any case
     */
    record Limits(double baseline, double turn, double share, int fewestInliers) {
        public Limits withBaseline(double value) {
            return new Limits(value, turn, share, fewestInliers);
        }

        public Limits withTurn(double value) {
            return new Limits(baseline, value, share, fewestInliers);
        }

        public Limits withShare(double value) {
            return new Limits(baseline, turn, value, fewestInliers);
        }

        public Limits withFewestInliers(int value) {
            return new Limits(baseline, turn, share, value);
        }
    }

    /** Whether the frame becomes a keyframe. A tracker may add others, such as the last frame before a break. */
    boolean wants(State state, Limits limits);
}
