package dev.loupe.sensors;

import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;

/**
 * An accelerometer and a gyroscope on the same axes. {@code handedness} is -1 if those are mirrored, as some cameras
 * store them.
 */
record Imu(Signal accelerometer, Signal gyroscope, int handedness) {
    /** Mirroring every axis makes a right-handed set of a left-handed one. */
    Vec3 force(double time) {
        return accelerometer.at(time).times(handedness);
    }

    Vec3 rate(double time) {
        return gyroscope.at(time).times(handedness);
    }

    Imu mirrored() {
        return new Imu(accelerometer, gyroscope, -handedness);
    }

    /** The body's later axes in its earlier ones; not finite where the log has a gap. */
    Rotation turn(double start, double seconds, Vec3 bias) {
        int steps = gyroscope.stepsIn(seconds);
        double step = seconds / steps;
        Rotation turn = Rotation.IDENTITY;
        for (int i = 0; i < steps; i++) {
            turn = turn.times(
                    Rotation.exp(rate(start + (i + 0.5) * step).minus(bias).times(step)));
        }
        return turn;
    }
}
