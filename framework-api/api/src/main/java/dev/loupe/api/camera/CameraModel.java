package dev.loupe.api.camera;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Part;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Converts between pixels and bearings, the unit vectors in the camera's frame on which all geometry works.
 *
 * <p>A model is a {@link Part} whose name is the {@code model} of a camera file and whose options are that file's other
 * keys. Instances are immutable and used from every thread. The one that a run injects changes only in {@link
 * dev.loupe.api.slam.Refiner.Recording#recalibrate}.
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

    /** The degrees from the left edge to the right, along the row of the optical axis and as far as the lens sees. */
    default double fieldOfView() {
        int arcs = 256;
        double[] axis = {0, (height() - 1) / 2.0};
        project(new Vec3(0, 0, 1), axis);
        IntFunction<Vec3> ray = i -> unproject((double) i * width() / arcs - 0.5, axis[1]);
        return Math.toDegrees(IntStream.range(0, arcs)
                .mapToDouble(i -> ray.apply(i).angleTo(ray.apply(i + 1)))
                .filter(Double::isFinite)
                .sum());
    }
}
