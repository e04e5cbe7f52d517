package dev.loupe.api.slam;

/**
 * A correction of scale: the keyframes from {@code firstKeyframe} on, in its map, grow about it. Older keyframes stay
 * as they are, and a landmark seen from both sides is split in two: a firewall, so they cannot pull the scale back.
 *
 * @param factor metres per world unit
 * @param confidence from 0 to 1
 */
public record ScaleEstimate(double factor, double confidence, int firstKeyframe) {
    public ScaleEstimate {
        if (!(factor > 0 && Double.isFinite(factor) && confidence >= 0 && confidence <= 1)) {
            throw new IllegalArgumentException("a scale factor of " + factor + " with confidence " + confidence);
        }
    }
}
