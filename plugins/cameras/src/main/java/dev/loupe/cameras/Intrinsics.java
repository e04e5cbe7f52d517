package dev.loupe.cameras;

import dev.loupe.api.plugin.Option;

/** The options that every lens with a focal length has. */
record Intrinsics(
        @Option(min = 1, doc = "The image's width in pixels.")
        int width,

        @Option(min = 1, doc = "The image's height in pixels.")
        int height,

        @Option(min = 1, doc = "The horizontal focal length in pixels.")
        double fx,

        @Option(min = 1, doc = "The vertical focal length in pixels.")
        double fy,

        @Option(doc = "The principal point's x; the first pixel's centre is 0.")
        double cx,

        @Option(doc = "The principal point's y.") double cy) {
    Intrinsics {
        if (cx < 0 || cx > width || cy < 0 || cy > height) {
            throw new IllegalArgumentException("the principal point (" + cx + ", " + cy + ") lies outside the " + width
                    + "x" + height + " image: is this the calibration of these frames?");
        }
    }
}
