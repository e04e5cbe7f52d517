package dev.loupe.api.optimize;

/**
 * The cost of an error. Every kind is the squared error near zero.
 *
 * @param width the error, in sigmas, from which a robust loss grows more slowly
 */
public record Loss(Kind kind, double width) {
    public static final Loss SQUARED = new Loss(Kind.SQUARED, 1);

    /** How the cost grows far from zero. */
    public enum Kind {
        /** With the error's square. */
        SQUARED,
        /** In proportion to the error. */
        HUBER,
        /** With the error's logarithm. */
        CAUCHY
    }

    public double cost(double squaredError) {
        double knee = width * width;
        return switch (kind) {
            case SQUARED -> squaredError;
            case HUBER -> squaredError <= knee ? squaredError : 2 * width * Math.sqrt(squaredError) - knee;
            case CAUCHY -> knee * Math.log(1 + squaredError / knee);
        };
    }

    /** The derivative of {@link #cost}: the error's weight in the normal equations. */
    public double weight(double squaredError) {
        double knee = width * width;
        return switch (kind) {
            case SQUARED -> 1;
            case HUBER -> squaredError <= knee ? 1 : width / Math.sqrt(squaredError);
            case CAUCHY -> 1 / (1 + squaredError / knee);
        };
    }
}
