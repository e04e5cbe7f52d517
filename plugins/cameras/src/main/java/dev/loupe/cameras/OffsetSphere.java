package dev.loupe.cameras;

import dev.loupe.api.math.Vec3;

/** The unit sphere as seen from a point {@code xi} behind its centre: the step that wide-angle models share. */
record OffsetSphere(double xi) {
    /** The ray from the viewpoint to where a point's direction meets the sphere. */
    Vec3 ray(Vec3 point) {
        return point.unit().plus(new Vec3(0, 0, xi));
    }

    /** That ray on the plane z = 1. Not finite behind the viewpoint, or on the sphere's near side if it is outside. */
    Vec3 flatten(Vec3 point) {
        Vec3 ray = ray(point);
        return ray.z() > 0 && ray.dot(point) > 0 ? ray.times(1 / ray.z()) : Vec3.NONE;
    }

    /** Where a ray from the viewpoint leaves the sphere; not finite if it misses. */
    Vec3 lift(Vec3 ray) {
        Vec3 unit = ray.unit();
        double along = xi * unit.z();
        return unit.times(along + Math.sqrt(along * along + 1 - xi * xi)).minus(new Vec3(0, 0, xi));
    }
}
