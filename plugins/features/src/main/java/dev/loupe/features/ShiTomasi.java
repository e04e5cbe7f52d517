package dev.loupe.features;

/** How well a patch is fixed in its worst direction. Edges, along which FAST corners slide, score low. */
final class ShiTomasi {
    private static final int RADIUS = 2;

    private ShiTomasi() {}

    /** The root of the smaller eigenvalue of the mean gradient products, in grey levels a pixel. */
    static double at(byte[] pixels, int centre, int width) {
        int xx = 0;
        int xy = 0;
        int yy = 0;
        for (int row = centre - RADIUS * width; row <= centre + RADIUS * width; row += width) {
            for (int at = row - RADIUS; at <= row + RADIUS; at++) {
                int dx = (pixels[at + 1] & 0xFF) - (pixels[at - 1] & 0xFF);
                int dy = (pixels[at + width] & 0xFF) - (pixels[at - width] & 0xFF);
                xx += dx * dx;
                xy += dx * dy;
                yy += dy * dy;
            }
        }
        double half = (xx - yy) / 2.0;
        double smaller = (xx + yy) / 2.0 - Math.sqrt(half * half + (double) xy * xy);
        return Math.sqrt(Math.max(0, smaller)) / (2 * (2 * RADIUS + 1));
    }
}
