package dev.loupe.features;

import java.util.Arrays;

/**
 * Places a FAST corner between pixels, at the centroid of the squared scores round it. On real frames that repeats
 * better than a parabola through them.
 */
final class FastPeak {
    /** The circle's radius, and one more for the neighbours. */
    static final int MARGIN = 4;

    private static final int[] CIRCLE_X = {0, 1, 2, 3, 3, 3, 2, 1, 0, -1, -2, -3, -3, -3, -2, -1};

    record Offset(double x, double y) {}

    private final byte[] pixels;
    private final int width;
    private final int[] circle = new int[16];
    private final int[] contrast = new int[16];
    private final int[] pairs = new int[8];
    private final int[] scores = new int[9];

    FastPeak(byte[] pixels, int width) {
        this.pixels = pixels;
        this.width = width;
        Arrays.setAll(circle, i -> CIRCLE_X[(i + 4) % 16] * width + CIRCLE_X[i]);
    }

    Offset fit(int x, int y) {
        int at = y * width + x;
        int sign = score(at, 1) > 0 ? 1 : -1;
        int lowest = Integer.MAX_VALUE;
        for (int i = 0; i < 9; i++) {
            scores[i] = Math.max(0, score(at + (i / 3 - 1) * width + i % 3 - 1, sign));
            lowest = Math.min(lowest, scores[i]);
        }
        int total = 0;
        int momentX = 0;
        int momentY = 0;
        for (int i = 0; i < 9; i++) {
            int weight = (scores[i] - lowest) * (scores[i] - lowest);
            total += weight;
            momentX += (i % 3 - 1) * weight;
            momentY += (i / 3 - 1) * weight;
        }
        return new Offset((double) momentX / Math.max(1, total), (double) momentY / Math.max(1, total));
    }

    /** The highest threshold at which nine adjacent pixels of the circle still differ from the centre. */
    private int score(int at, int sign) {
        int centre = pixels[at] & 0xFF;
        for (int i = 0; i < 16; i++) {
            contrast[i] = sign * (centre - (pixels[at + circle[i]] & 0xFF));
        }
        for (int i = 0; i < 8; i++) {
            pairs[i] = Math.min(contrast[2 * i + 1], contrast[(2 * i + 2) & 15]);
        }
        int best = -255;
        for (int i = 0; i < 8; i++) {
            int inner =
                    Math.min(Math.min(pairs[i], pairs[(i + 1) & 7]), Math.min(pairs[(i + 2) & 7], pairs[(i + 3) & 7]));
            best = Math.max(best, Math.min(inner, Math.max(contrast[2 * i], contrast[(2 * i + 9) & 15])));
        }
        return best;
    }
}
