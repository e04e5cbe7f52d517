package dev.loupe.opencv;

import java.util.ArrayList;
import java.util.List;
import org.opencv.core.Mat;

/** Releases matrices at the end of a block. Left to the garbage collector, they exhaust native memory unnoticed. */
public final class Mats implements AutoCloseable {
    private final List<Mat> owned = new ArrayList<>();

    public Mats() {}

    /** Returns {@code matrix}, and releases it on closing. */
    public <T extends Mat> T own(T matrix) {
        owned.add(matrix);
        return matrix;
    }

    /** An empty matrix for OpenCV to fill. */
    public Mat create() {
        return own(new Mat());
    }

    @Override
    public void close() {
        owned.forEach(Mat::release);
    }
}
