package dev.loupe.sensors;

/**
 * The test that a sensor's fit must pass: its residuals against what its noise and the map's drift explain.
 */
record Misfit(double residual, double sigma) {
    private static final double MAX_SIGMAS = 3;

    double inSigmas() {
        return residual / sigma;
    }

    /** For a part of the motion, as shares of a whole that is so many times as large. */
    Misfit dividedBy(int parts) {
        return new Misfit(residual / parts, sigma / parts);
    }

    boolean passes() {
        return !(inSigmas() > MAX_SIGMAS);
    }

    /** Some offset makes almost any log fit better, so a fit that was searched for must be twice as good. */
    boolean confirmsOffset() {
        return inSigmas() <= MAX_SIGMAS / 2;
    }

    /** The residual beyond the expected one. It may be the log's fault as well as the map's, so a sigma gains it. */
    double excess() {
        return residual > sigma ? Math.sqrt(residual * residual - sigma * sigma) : 0;
    }
}
