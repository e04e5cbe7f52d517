package dev.loupe.cameras;

import dev.loupe.api.math.Vec3;

/** A smooth map of the plane z = 1 onto itself. */
@FunctionalInterface
interface PlaneWarp {
    Vec3 apply(double x, double y);

    /** The place that maps to a target, by Newton's method from a guess; not finite if none is found. */
    default Vec3 invert(double targetX, double targetY, double guessX, double guessY) {
        double probe = 1e-7;
        double x = guessX;
        double y = guessY;
        for (int step = 0; step < 30; step++) {
            Vec3 at = apply(x, y);
            double errorX = targetX - at.x();
            double errorY = targetY - at.y();
            if (Math.abs(errorX) + Math.abs(errorY) < 1e-11) {
                return new Vec3(x, y, 1);
            }
            Vec3 byX = apply(x + probe, y).minus(at);
            Vec3 byY = apply(x, y + probe).minus(at);
            double scale = probe / byX.cross(byY).z();
            x += scale * (byY.y() * errorX - byY.x() * errorY);
            y += scale * (byX.x() * errorY - byX.y() * errorX);
        }
        return Vec3.NONE;
    }
}
