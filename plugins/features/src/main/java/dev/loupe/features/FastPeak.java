package dev.loupe.features;

import java.util.Arrays;

/** Places a FAST corner between pixels, by a parabola through its own and its neighbours' scores. */
final class FastPeak {
    /** The circle's radius, and one more for the neighbours. */
    static final int MARGIN = 4;

    private static final int[] CIRCLE_X = {0, 1, 2, 3, 3, 3, 2, 1, 0, -1, -2, -3, -3, -3, -2, -1};

    private final byte[] pixels;
    private final int width;
    private final int[] circle = new int[16];
    private final int[] contrast = new int[16];
    private double offsetX;
    private double offsetY;

    FastPeak(byte[] pixels, int width) {
        this.pixels = pixels;
        this.width = width;
        Arrays.setAll(circle, i -> CIRCLE_X[(i + 4) % 16] * width + CIRCLE_X[i]);
    }

    void fit(int x, int y) {
        int at = y * width + x;
        int bright = score(at, 1);
        int sign = bright > 0 ? 1 : -1;
        int centre = bright > 0 ? bright : score(at, -1);
        offsetX = vertex(score(at - 1, sign), centre, score(at + 1, sign));
        offsetY = vertex(score(at - width, sign), centre, score(at + width, sign));
    }

    double offsetX() {
        return offsetX;
    }

    double offsetY() {
        return offsetY;
    }

    private static double vertex(int before, int centre, int after) {
        int curvature = 2 * centre - before - after;
        return curvature <= 0 ? 0 : Math.max(-0.5, Math.min(0.5, 0.5 * (after - before) / curvature));
    }

    /** The highest threshold at which nine adjacent pixels of the circle still differ from the centre. */
    private int score(int at, int sign) {
        int centre = pixels[at] & 0xFF;
        for (int i = 0; i < 16; i++) {
            contrast[i] = sign * (centre - (pixels[at + circle[i]] & 0xFF));
        }
        int best = -255;
        for (int start = 0; start < 16; start += 2) {
            int inner = 255;
            for (int i = 1; i <= 8; i++) {
                inner = Math.min(inner, contrast[(start + i) & 15]);
            }
            best = Math.max(best, Math.min(inner, Math.max(contrast[start], contrast[(start + 9) & 15])));
        }
        return best;
    }
}
