package dev.loupe.flow;

import dev.loupe.api.math.Vec3;

/**
 * Finds a rolling shutter's readout time. A frame's sweep is its turn in a frame's time multiplied by the readout time,
 * so that is the slope of a line through the sweeps that {@link FrameFit} measures.
 */
final class Shutter {
    /** The slope is believed at this multiple of its standard error, since errors last over many frames. */
    private static final double MIN_SIGNIFICANCE = 10;

    private static final int MIN_MEASUREMENTS = 24;
    private static final int AMPLE_MEASUREMENTS = 300;

    /** A readout time whose usual sweep is smaller changes nothing but the noise. */
    private static final double MIN_SWEEP_PIXELS = 1;

    private final double pixelAngle;
    private double squaredTurns;
    private double turnTurn;
    private double turnSweep;
    private double sweepSweep;
    private int measurements;
    private double readout;

    Shutter(double pixelAngle) {
        this.pixelAngle = pixelAngle;
    }

    /** As a share of the time between two frames; 0 until it is known. */
    double readout() {
        return readout;
    }

    /** Whether there are too few measurements to know the readout time well, or that there is none. */
    boolean needsMore() {
        return measurements < AMPLE_MEASUREMENTS;
    }

    /** By how much a frame turns faster than its keyframe, and by how much more it is swept. */
    void add(Vec3 turn, Vec3 sweep, Vec3 sigma) {
        add(turn.x() / sigma.x(), sweep.x() / sigma.x());
        add(turn.y() / sigma.y(), sweep.y() / sigma.y());
        add(turn.z() / sigma.z(), sweep.z() / sigma.z());
        double explained = turnSweep * turnSweep / turnTurn;
        double significance = Math.sqrt(explained / (sweepSweep - explained) * (measurements - 1));
        double slope = Math.max(-1, Math.min(1, turnSweep / turnTurn));
        squaredTurns += turn.isFinite() ? turn.dot(turn) : 0;
        // Each frame gives three measurements.
        boolean matters = Math.abs(slope) * Math.sqrt(3 * squaredTurns / measurements) > MIN_SWEEP_PIXELS * pixelAngle;
        if (readout != 0 || (measurements >= MIN_MEASUREMENTS && significance > MIN_SIGNIFICANCE && matters)) {
            readout = slope;
        }
    }

    private void add(double turn, double sweep) {
        if (Double.isFinite(turn + sweep)) {
            turnTurn += turn * turn;
            turnSweep += turn * sweep;
            sweepSweep += sweep * sweep;
            measurements++;
        }
    }
}
