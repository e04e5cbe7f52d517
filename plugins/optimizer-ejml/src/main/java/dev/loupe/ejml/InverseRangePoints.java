package dev.loupe.ejml;

import dev.loupe.api.math.Vec3;

/**
 * Points as a direction and an inverse range from a fixed origin near their cameras. The errors are then close to
 * linear in all three parameters, however far the point.
 */
record InverseRangePoints(double[] origins, double[] floors, double[] directions, double[] inverseRanges) {
    /** A point that wants to pass infinity is held this many times farther than it started. */
    private static final double MAX_RANGE_FACTOR = 1e4;

    InverseRangePoints(int count) {
        this(new double[3 * count], new double[count], new double[3 * count], new double[count]);
    }

    /** Room for the same points after a step. */
    InverseRangePoints twin() {
        return new InverseRangePoints(origins, floors, new double[origins.length], new double[floors.length]);
    }

    /** Sets a point, with the {@code extent} of its cameras, which bounds how far it need ever be. */
    void set(int point, Vec3 position, Vec3 origin, double extent) {
        Vec3 offset = position.minus(origin);
        origin.store(origins, point);
        offset.unit().store(directions, point);
        inverseRanges[point] = 1 / offset.norm();
        floors[point] = Math.min(inverseRanges[point], 1 / (MAX_RANGE_FACTOR * (extent > 0 ? extent : offset.norm())));
    }

    double inverseRange(int point) {
        return inverseRanges[point];
    }

    Vec3 direction(int point) {
        return Vec3.at(directions, point);
    }

    Vec3 origin(int point) {
        return Vec3.at(origins, point);
    }

    Vec3 position(int point) {
        return origin(point).plus(direction(point).times(1 / inverseRanges[point]));
    }

    /** The offset from a camera's centre to the point, in world axes, times the inverse range. */
    Vec3 rayFrom(Vec3 centre, int point) {
        return direction(point).plus(origin(point).minus(centre).times(inverseRanges[point]));
    }

    /** Whether the point is as far as it may go. */
    boolean isAtLimit(int point) {
        return inverseRanges[point] <= floors[point];
    }

    /** Sets a point to that of {@code from} after a step: two across its direction, one in inverse range. */
    void step(InverseRangePoints from, int point, Vec3 step) {
        Vec3 direction = from.direction(point);
        Vec3 across = direction.perpendicular();
        direction
                .plus(across.times(step.x()))
                .plus(direction.cross(across).times(step.y()))
                .unit()
                .store(directions, point);
        inverseRanges[point] = Math.max(floors[point], from.inverseRanges[point] + step.z());
    }
}
