package dev.loupe.opencv;

import java.util.ArrayList;
import java.util.List;
import org.opencv.core.Mat;

/** Releases matrices at the end of a block. Left to the garbage collector, they exhaust native memory unnoticed. */
public final class Mats implements AutoCloseable {
    private final List<Mat> owned = new ArrayList<>();

    private final List<Object> kept = new ArrayList<>();

    public Mats() {}

    /** Returns {@code matrix}, and releases it on closing. */
    public <T extends Mat> T own(T matrix) {
        owned.add(matrix);
        return matrix;
    }

    /**
     * Returns {@code user}, and holds it until closing. OpenCV's other objects, such as a detector, are freed when the
     * garbage collector finds them, even in the middle of a call of theirs.
     */
    public <T> T keep(T user) {
        kept.add(user);
        return user;
    }

    /** An empty matrix for OpenCV to fill. */
    public Mat create() {
        return own(new Mat());
    }

    @Override
    public void close() {
        try {
            owned.forEach(Mat::release);
        } finally {
            java.lang.ref.Reference.reachabilityFence(kept);
        }
    }
}
