package dev.loupe.cli;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.cli.eval.Trajectory;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** An IMU's logs, made by differentiating a spline through a true path in metres. Gravity points along its -z. */
public record SimulatedImu(Trajectory truth) {
    private static final double STEP_SECONDS = 0.01;
    private static final Rotation CAMERA_FROM_IMU = Rotation.exp(new Vec3(0.4, -1.9, 0.8));

    /** Those of a phone's: in m/s² and rad/s, and a share. */
    private static final double FORCE_SIGMA = 0.05;

    private static final double RATE_SIGMA = 0.003;
    private static final double GAIN_SIGMA = 0.01;

    /** The accelerometer's and the gyroscope's. Each has a bias as large as its noise. */
    public List<SensorLog> logs(long seed) {
        Random random = new Random(seed * 7919 + 1);
        Supplier<Vec3> normal = () -> new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
        Vec3 forceBias = normal.get();
        Vec3 rateBias = normal.get();
        double gain = 1 + GAIN_SIGMA * random.nextGaussian();
        SensorLog.Builder forces = SensorLog.builder(Sensor.ACCELEROMETER, "simulated IMU");
        SensorLog.Builder rates = SensorLog.builder(Sensor.GYROSCOPE, "simulated IMU");
        double end = truth.times().get(truth.times().size() - 1) - STEP_SECONDS;
        for (double time = truth.times().get(0) + STEP_SECONDS; time < end; time += STEP_SECONDS) {
            Pose before = at(time - STEP_SECONDS);
            Pose now = at(time);
            Pose after = at(time + STEP_SECONDS);
            Vec3 bend = before.translation()
                    .plus(after.translation())
                    .minus(now.translation().times(2));
            Vec3 inWorld = bend.times(1 / (STEP_SECONDS * STEP_SECONDS)).plus(new Vec3(0, 0, 9.81));
            Vec3 force = now.rotation()
                    .inverse()
                    .apply(inWorld.times(gain))
                    .plus(forceBias.plus(normal.get()).times(FORCE_SIGMA));
            Vec3 turn = before.rotation().inverse().times(after.rotation()).log();
            Vec3 rate = turn.times(0.5 / STEP_SECONDS)
                    .plus(rateBias.plus(normal.get()).times(RATE_SIGMA));
            forces.add(time, force.x(), force.y(), force.z());
            rates.add(time, rate.x(), rate.y(), rate.z());
        }
        return List.of(forces.build(), rates.build());
    }

    /** The IMU's pose. Its position follows a cubic Hermite spline. */
    private Pose at(double time) {
        int found = Collections.binarySearch(truth.times(), time);
        int i = Math.max(0, Math.min(truth.times().size() - 2, found >= 0 ? found : -found - 2));
        double seconds = truth.times().get(i + 1) - truth.times().get(i);
        double s = (time - truth.times().get(i)) / seconds;
        Pose straight = truth.poses().get(i).towards(truth.poses().get(i + 1), s);
        Vec3 chord = centre(i + 1).minus(centre(i));
        Vec3 bulge = velocity(i)
                .times(seconds)
                .minus(chord)
                .times(1 - s)
                .minus(velocity(i + 1).times(seconds).minus(chord).times(s));
        return new Pose(
                straight.rotation().times(CAMERA_FROM_IMU),
                centre(i).plus(chord.times(s)).plus(bulge.times(s * (1 - s))));
    }

    private Vec3 centre(int i) {
        return truth.poses().get(i).translation();
    }

    private Vec3 velocity(int i) {
        int before = Math.max(0, i - 1);
        int after = Math.min(truth.times().size() - 1, i + 1);
        return centre(after)
                .minus(centre(before))
                .times(1 / (truth.times().get(after) - truth.times().get(before)));
    }
}
