package dev.loupe.api.camera;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Part;

/**
 * Converts between pixels and bearings, the unit vectors in the camera's frame on which all geometry works.
 *
 * <p>A model is a {@link Part} whose name is the {@code model} of a camera file and whose options are that file's
 * other keys. Instances are immutable and used from every thread.
 */
public interface CameraModel {
    /** The image's width in pixels. */
    int width();

    /** The image's height in pixels. */
    int height();

    /** The unit bearing of a pixel position; not finite where the lens sees nothing. */
    Vec3 unproject(double x, double y);

    /**
     * Projects a point or direction in the camera's frame.
     *
     * @param pixel receives x and y
     * @return whether the point is in view. If not, {@code pixel} is where a larger image would show it, or unchanged
     */
    boolean project(Vec3 pointInCamera, double[] pixel);

    /** The radians that one pixel spans at a position: the factor that turns a threshold in pixels into an angle. */
    default double pixelAngle(double x, double y) {
        Vec3 centre = unproject(x, y);
        return Math.sqrt(unproject(x + 1, y)
                .minus(centre)
                .cross(unproject(x, y + 1).minus(centre))
                .norm());
    }

    /** The radians that one pixel spans in the middle of the image. */
    default double pixelAngle() {
        return pixelAngle((width() - 1) / 2.0, (height() - 1) / 2.0);
    }
}
