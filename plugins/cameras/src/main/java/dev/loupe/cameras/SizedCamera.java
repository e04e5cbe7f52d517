package dev.loupe.cameras;

import dev.loupe.api.camera.CameraModel;

/** A camera with the bounds of its image. */
abstract class SizedCamera implements CameraModel {
    private final int width;
    private final int height;

    SizedCamera(int width, int height) {
        this.width = width;
        this.height = height;
    }

    @Override
    public final int width() {
        return width;
    }

    @Override
    public final int height() {
        return height;
    }

    /** Ends {@link #project}: writes the position if it is finite, and tells whether the image holds it. */
    final boolean place(double x, double y, double[] pixel) {
        if (!Double.isFinite(x + y)) {
            return false;
        }
        pixel[0] = x;
        pixel[1] = y;
        return x >= -0.5 && x <= width - 0.5 && y >= -0.5 && y <= height - 0.5;
    }
}
