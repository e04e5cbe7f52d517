package dev.loupe.flow;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Decides from each frame's evidence whether the focal length changes. The test is Page's cumulative sum: evidence
 * for a change one way adds up from frame to frame, less an allowance for what any frame shows by chance.
 */
final class Zoom {
    private static final double ALLOWANCE = 0.2;
    private static final double MIN_EVIDENCE = 0.6;

    /** Once a zoom is under way, this share of the allowance is evidence enough that it goes on. */
    private static final double SHARE_TO_CONTINUE = 0.15;

    /** A zoom has ended after this many frames with no change. */
    private static final int MAX_PAUSE_FRAMES = 5;

    /** A whole zoom is undone if its factor has a smaller logarithm. */
    private static final double MIN_LOG_ZOOM = 0.04;

    /** No lens is followed beyond this factor, in or out. */
    private static final double MAX_FACTOR = 12;

    private final NavigableMap<Integer, Double> factorFromFrame = new TreeMap<>(Map.of(-1, 1.0));

    /** The first frame of the zoom that is under way, or -1. */
    private int startFrame = -1;

    /** The cumulative sum as of a frame; above 0 for a zoom inwards. */
    private double sum;

    private int summedFrame = -1;
    private boolean inwards;

    double factorAt(int frame) {
        return requireNonNull(factorFromFrame.floorEntry(frame)).getValue();
    }

    boolean isUnderWay() {
        return startFrame >= 0;
    }

    /** Takes back the change at a frame that has got no pose after all. A look-alike place may have feigned it. */
    void retract(int frame) {
        if (isUnderWay()) {
            factorFromFrame.remove(frame);
            startFrame = startFrame == frame ? -1 : startFrame;
        }
    }

    /** Whether a zoom is under way, or the frame before has left evidence of one. */
    boolean isSuspected(int frame) {
        return isUnderWay() || (summedFrame == frame - 1 && sum != 0);
    }

    /** Ends a zoom that has paused for long enough. */
    void begin(int frame) {
        if (isUnderWay() && frame > factorFromFrame.lastKey() + MAX_PAUSE_FRAMES) {
            if (Math.abs(Math.log(factorAt(frame) / factorAt(startFrame - 1))) < MIN_LOG_ZOOM) {
                factorFromFrame.put(frame, factorAt(startFrame - 1));
            }
            startFrame = -1;
        }
    }

    /**
     * Takes up a change if it is believed, and says whether it is.
     *
     * @param evidence the cost that the change takes off, over that which it leaves
     */
    boolean weigh(int frame, double logZoom, double evidence) {
        double factor = factorAt(frame) * Math.exp(logZoom);
        if (!(Math.abs(Math.log(factor)) < Math.log(MAX_FACTOR))) {
            return false;
        }
        boolean sameWay = inwards == logZoom > 0;
        double earlier = summedFrame == frame - 1 && sum > 0 == logZoom > 0 ? Math.abs(sum) : 0;
        double total = Math.max(0, earlier + evidence - ALLOWANCE);
        boolean believed = total > MIN_EVIDENCE
                || (isUnderWay()
                        && sameWay
                        && evidence > SHARE_TO_CONTINUE * ALLOWANCE
                        && Math.abs(logZoom) < MIN_LOG_ZOOM);
        sum = believed ? 0 : Math.copySign(total, logZoom);
        summedFrame = frame;
        if (believed) {
            inwards = logZoom > 0;
            startFrame = isUnderWay() ? startFrame : frame;
            factorFromFrame.put(frame, factor);
        }
        return believed;
    }
}
