package dev.loupe.toolkit;

import java.util.Arrays;

/** Polynomials of degree four at most, as coefficients from the constant up. */
final class Quartic {
    private static final int POLISHING_STEPS = 2;

    private Quartic() {}

    static double evaluate(double[] polynomial, double x) {
        double value = 0;
        for (int i = polynomial.length - 1; i >= 0; i--) {
            value = value * x + polynomial[i];
        }
        return value;
    }

    /** By Ferrari's method, which is much quicker than the eigenvalues of the companion matrix. */
    static double[] realRoots(double[] quartic) {
        // With x = y - shift it is y^4 + p y^2 + q y + r.
        double shift = quartic[3] / quartic[4] / 4;
        double c = quartic[2] / quartic[4];
        double p = c - 6 * shift * shift;
        double q = quartic[1] / quartic[4] - 2 * shift * (c - 4 * shift * shift);
        double r = evaluate(quartic, -shift) / quartic[4];

        // That is (y^2 + m + p / 2)^2 - (s y - t)^2, for a root m of the resolvent cubic.
        double m = Math.max(0, largestRoot(p, p * p / 4 - r, -q * q / 8));
        double s = Math.sqrt(2 * m);
        double squaredT = (m + p / 2) * (m + p / 2) - r;
        double t = s * s * s * s > squaredT ? q / (2 * s) : Math.copySign(Math.sqrt(squaredT), q);

        double[] roots = new double[4];
        int count = 0;
        for (int sign = -1; sign <= 1; sign += 2) {
            double discriminant = -m / 2 - p / 2 - sign * t;
            if (discriminant >= 0) {
                roots[count++] = polished(quartic, sign * s / 2 - Math.sqrt(discriminant) - shift);
                roots[count++] = polished(quartic, sign * s / 2 + Math.sqrt(discriminant) - shift);
            }
        }
        return Arrays.copyOf(roots, count);
    }

    /** Of x^3 + b x^2 + c x + d. */
    private static double largestRoot(double b, double c, double d) {
        double spread = (b * b - 3 * c) / 9;
        double skew = (b * (2 * b * b - 9 * c) + 27 * d) / 54;
        double excess = skew * skew - spread * spread * spread;
        double root;
        if (excess < 0) {
            root = 2 * Math.sqrt(spread) * Math.cos(Math.atan2(Math.sqrt(-excess), -skew) / 3);
        } else {
            double part = -Math.copySign(Math.cbrt(Math.abs(skew) + Math.sqrt(excess)), skew);
            root = part == 0 ? 0 : part + spread / part;
        }
        return polished(new double[] {d, c, b, 1}, root - b / 3);
    }

    /** Newton's steps, for as long as they help. */
    private static double polished(double[] polynomial, double start) {
        double x = start;
        for (int step = 0; step < POLISHING_STEPS; step++) {
            double slope = 0;
            for (int i = polynomial.length - 1; i > 0; i--) {
                slope = slope * x + i * polynomial[i];
            }
            double value = evaluate(polynomial, x);
            double next = x - value / slope;
            if (!(Math.abs(evaluate(polynomial, next)) < Math.abs(value))) {
                break;
            }
            x = next;
        }
        return x;
    }
}
