package dev.loupe.api.camera;

import dev.loupe.api.math.Vec3;
import java.util.Arrays;
import java.util.Locale;

/**
 * What a calibration leaves out: a rolling shutter and some radial distortion. Whoever adjusts the map applies
 * it. A keyframe's bearings never hold the radial terms. They may allow for the shutter roughly, so an exact correction
 * starts from the keypoints. Immutable.
 */
public final class CameraCorrection {
    public static final CameraCorrection NONE = new CameraCorrection(0, 0, 0, 0);

    private final double readoutDown;
    private final double readoutAcross;
    private final double cubic;
    private final double quintic;

    private CameraCorrection(double readoutDown, double readoutAcross, double cubic, double quintic) {
        this.readoutDown = readoutDown;
        this.readoutAcross = readoutAcross;
        this.cubic = cubic;
        this.quintic = quintic;
        if (!Arrays.stream(terms()).allMatch(Double::isFinite)) {
            throw new IllegalArgumentException("a camera's correction is not finite: " + Arrays.toString(terms()));
        }
    }

    /** See {@link #readoutDown} and {@link #readoutAcross}. */
    public CameraCorrection withReadout(double down, double across) {
        return new CameraCorrection(down, across, cubic, quintic);
    }

    /** With one readout time. A sensor is read row by row, and its rows lie along the camera's longer side. */
    public CameraCorrection withReadout(CameraModel camera, double share) {
        return camera.width() >= camera.height() ? withReadout(share, 0) : withReadout(0, share);
    }

    /** See {@link #cubic} and {@link #quintic}. */
    public CameraCorrection withRadial(double third, double fifth) {
        return new CameraCorrection(readoutDown, readoutAcross, third, fifth);
    }

    /** The time from reading the top row to reading the bottom one, as a share of the time between two frames. */
    public double readoutDown() {
        return readoutDown;
    }

    /** As {@link #readoutDown}, from the left column to the right one. */
    public double readoutAcross() {
        return readoutAcross;
    }

    /** Whether the shutter rolls. */
    public boolean hasReadout() {
        return readoutDown != 0 || readoutAcross != 0;
    }

    /** The coefficient of the third power of the angle from the axis. It undoes a {@link LensBend} of that size. */
    public double cubic() {
        return cubic;
    }

    /** The coefficient of the fifth power of the angle from the axis. */
    public double quintic() {
        return quintic;
    }

    /** How many frames after the image's centre a pixel was read. */
    public double delay(CameraModel camera, double x, double y) {
        return readoutDown * (y / camera.height() - 0.5) + readoutAcross * (x / camera.width() - 0.5);
    }

    /** A keyframe's bearing with the radial terms applied. */
    public Vec3 undistort(Vec3 bearing) {
        return new LensBend(-cubic - quintic * squaredAngle(bearing)).apply(bearing);
    }

    /** The factor by which {@link #undistort} enlarges small angles round a bearing, and so its errors. */
    public double magnification(Vec3 bearing) {
        double squaredAngle = squaredAngle(bearing);
        return 1 + squaredAngle * (2 * cubic + 3 * quintic * squaredAngle);
    }

    private static double squaredAngle(Vec3 bearing) {
        return 2 * (1 - bearing.z());
    }

    /** Adding zero makes a negative zero equal to a positive one. */
    private double[] terms() {
        return new double[] {readoutDown + 0.0, readoutAcross + 0.0, cubic + 0.0, quintic + 0.0};
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof CameraCorrection that && Arrays.equals(terms(), that.terms());
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(terms());
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT, "readout %s down, %s across; radial %s, %s", readoutDown, readoutAcross, cubic, quintic);
    }
}
