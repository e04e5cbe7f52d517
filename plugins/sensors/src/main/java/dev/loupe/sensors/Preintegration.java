package dev.loupe.sensors;

import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import java.util.List;

/**
 * What the specific force adds to the velocity and to the position over a span of time, on the body's axes at its start
 * (Lupton and Sukkarieh, 2012).
 *
 * @param velocityByBias the derivative by each axis of the accelerometer's bias
 */
record Preintegration(Vec3 velocity, Vec3 position, List<Vec3> velocityByBias, List<Vec3> positionByBias) {
    static final List<Vec3> AXES = List.of(new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, 1));

    /** Not finite where the log has a gap. */
    static Preintegration of(Imu imu, double start, double seconds, Vec3 gyroscopeBias) {
        int steps = imu.accelerometer().stepsIn(seconds);
        double step = seconds / steps;
        // The force comes last, after what a unit of bias on each axis takes from it.
        Vec3[] velocities = {Vec3.ZERO, Vec3.ZERO, Vec3.ZERO, Vec3.ZERO};
        Vec3[] positions = velocities.clone();
        Rotation turned = Rotation.IDENTITY;
        for (int i = 0; i < steps; i++) {
            Rotation half = Rotation.exp(
                    imu.turn(start + i * step, step, gyroscopeBias).log().times(0.5));
            Rotation middle = turned.times(half);
            for (int k = 0; k < 4; k++) {
                Vec3 gain = middle.apply(k < 3 ? AXES.get(k).times(-1) : imu.force(start + (i + 0.5) * step))
                        .times(step);
                positions[k] =
                        positions[k].plus(velocities[k].plus(gain.times(0.5)).times(step));
                velocities[k] = velocities[k].plus(gain);
            }
            turned = middle.times(half);
        }
        return new Preintegration(
                velocities[3],
                positions[3],
                List.of(velocities).subList(0, 3),
                List.of(positions).subList(0, 3));
    }
}
