package dev.loupe.runtime.internal.footage;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.FilteredSource;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.opencv.Images;
import dev.loupe.runtime.internal.camera.CalibratedCamera;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Another source's frames and masks at a working resolution. */
final class ReducedSource extends FilteredSource {
    private static final double WORKING_PIXELS = 1.1e6;

    /** Above this rate, frames that are reduced anyway get half the pixels, so that a second takes no more work. */
    private static final double HIGH_FRAMES_PER_SECOND = 40;
    /** A wide lens needs its pixels: its focal length is not reduced below this. */
    private static final double MIN_FOCAL_PIXELS = 400;

    private final int factor;
    private final boolean reducedAtSource;

    ReducedSource(FrameSource frames, int factor) {
        super(frames);
        this.factor = factor;
        reducedAtSource = factor > 1 && frames.reduceFrames(factor);
    }

    /** The whole number by which a camera's frames are reduced when the user does not say. */
    static int usualFactor(List<CalibratedCamera> lenses, OptionalDouble frameRate) {
        CameraModel camera = lenses.get(0);
        double excess = (double) camera.width() * camera.height() / WORKING_PIXELS;
        double wanted =
                Math.ceil(Math.sqrt(excess > 1 && frameRate.orElse(0) > HIGH_FRAMES_PER_SECOND ? 2 * excess : excess));
        int factor = (int) Math.max(1, Math.min(wanted, 1 / camera.pixelAngle() / MIN_FOCAL_PIXELS));
        while (!suits(lenses, factor)) {
            factor--;
        }
        return factor;
    }

    /** Whether the pictures of some cameras, one below the other, each begin at a whole row once they are reduced. */
    static boolean suits(List<CalibratedCamera> lenses, int factor) {
        return lenses.size() == 1 || lenses.stream().allMatch(lens -> lens.height() % factor == 0);
    }

    @Override
    public int width() {
        return super.width() / factor;
    }

    @Override
    public int height() {
        return super.height() / factor;
    }

    @Override
    public Optional<Frame> next() {
        return reducedAtSource ? super.next() : super.next().map(frame -> Images.reduce(frame, factor));
    }
}
