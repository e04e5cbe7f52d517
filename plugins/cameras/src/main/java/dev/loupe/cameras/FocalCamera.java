package dev.loupe.cameras;

import dev.loupe.api.math.Vec3;

/** A lens that maps directions to a plane, which the focal lengths and the principal point then map to pixels. */
abstract class FocalCamera extends SizedCamera {
    private final Intrinsics intrinsics;

    FocalCamera(Intrinsics intrinsics) {
        super(intrinsics.width(), intrinsics.height());
        this.intrinsics = intrinsics;
    }

    /** The place on the plane, as x and y; not finite where the lens sees nothing. */
    abstract Vec3 flatten(Vec3 point);

    /** The inverse, as a unit bearing. */
    abstract Vec3 lift(double x, double y);

    @Override
    public final Vec3 unproject(double x, double y) {
        return lift((x - intrinsics.cx()) / intrinsics.fx(), (y - intrinsics.cy()) / intrinsics.fy());
    }

    @Override
    public final boolean project(Vec3 point, double[] pixel) {
        Vec3 flat = flatten(point);
        return place(intrinsics.fx() * flat.x() + intrinsics.cx(), intrinsics.fy() * flat.y() + intrinsics.cy(), pixel);
    }
}
