package dev.loupe.cameras;

/** What the options of every lens with a focal length share. */
interface Intrinsics {
    int width();

    int height();

    double fx();

    double fy();

    double cx();

    double cy();

    static void requireInside(double cx, double cy, int width, int height) {
        if (cx < 0 || cx > width || cy < 0 || cy > height) {
            throw new IllegalArgumentException("the principal point (" + cx + ", " + cy + ") lies outside the " + width
                    + "x" + height + " image: is this the calibration of these frames?");
        }
    }
}
