package dev.loupe.sensors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.testkit.Samples;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An IMU made by differentiating a known motion, in a world with z up and a unit of a quarter of a metre. */
class InertialTest {
    private static final double METRES_PER_UNIT = 0.25;
    private static final Rotation CAMERA_FROM_IMU = Rotation.exp(new Vec3(0.4, -1.9, 0.8));
    private static final Vec3 LEVER = new Vec3(0.05, -0.03, 0.02);
    private static final Vec3 GYROSCOPE_BIAS = new Vec3(0.02, -0.01, 0.03);
    private static final Vec3 FORCE_BIAS = new Vec3(0.05, -0.1, 0.08);
    private static final double LATE = 0.33;
    private static final int FRAMES = 600;
    private static final int[] NODES =
            IntStream.range(0, FRAMES / 12).map(i -> 12 * i).toArray();

    private static final DoubleFunction<Pose> FLIGHT = t -> new Pose(
            Rotation.exp(new Vec3(0.4 * Math.sin(1.3 * t), 0.5 * Math.sin(0.7 * t), Math.sin(0.45 * t))),
            new Vec3(2 * Math.sin(0.8 * t), Math.cos(1.1 * t), 0.5 * Math.sin(1.7 * t)));

    private static Imu imu(DoubleFunction<Pose> worldFromCamera, Vec3 forceBias, int mirror) {
        DoubleFunction<Pose> body = t -> worldFromCamera.apply(t).times(new Pose(CAMERA_FROM_IMU, LEVER));
        SensorLog.Builder forces = SensorLog.builder(Sensor.ACCELEROMETER, "simulated");
        SensorLog.Builder rates = SensorLog.builder(Sensor.GYROSCOPE, "simulated");
        double h = 1e-3;
        for (int i = -400; i < 10 * FRAMES + 400; i++) {
            double t = i / 200.0;
            Pose before = body.apply(t - h);
            Pose now = body.apply(t);
            Pose after = body.apply(t + h);
            Vec3 acceleration = before.translation()
                    .plus(after.translation())
                    .minus(now.translation().times(2))
                    .times(1 / (h * h));
            Vec3 force = now.rotation()
                    .inverse()
                    .apply(acceleration.plus(new Vec3(0, 0, 9.81)))
                    .plus(forceBias);
            Vec3 rate = before.rotation()
                    .inverse()
                    .times(after.rotation())
                    .log()
                    .times(0.5 / h)
                    .plus(GYROSCOPE_BIAS);
            forces.add(t + LATE, force.x(), mirror * force.y(), force.z());
            rates.add(t + LATE, rate.x(), mirror * rate.y(), rate.z());
        }
        return new Imu(new Signal(forces.build()), new Signal(rates.build()), 1);
    }

    private static CameraPath path(DoubleFunction<Pose> worldFromCamera) {
        Samples noise = new Samples(3);
        double[] times = IntStream.range(0, FRAMES).mapToDouble(i -> i / 20.0).toArray();
        return new CameraPath(
                List.of(),
                Arrays.stream(times)
                        .mapToObj(t -> worldFromCamera
                                .apply(t)
                                .times(noise.pose(2e-4, 1e-3))
                                .scaled(1 / METRES_PER_UNIT))
                        .toList(),
                times);
    }

    @Test
    void theDerivativesByTheBiasMatchFiniteDifferences() {
        Preintegration plain = Preintegration.of(imu(FLIGHT, Vec3.ZERO, 1), 1, 0.7, GYROSCOPE_BIAS);
        for (int k = 0; k < 3; k++) {
            // Taking a bias out is the same as a sensor that has its opposite.
            Preintegration moved =
                    Preintegration.of(imu(FLIGHT, Preintegration.AXES.get(k).times(-0.01), 1), 1, 0.7, GYROSCOPE_BIAS);
            assertThat(moved.velocity()
                            .minus(plain.velocity())
                            .times(100)
                            .distanceTo(plain.velocityByBias().get(k)))
                    .isLessThan(1e-9);
            assertThat(moved.position()
                            .minus(plain.position())
                            .times(100)
                            .distanceTo(plain.positionByBias().get(k)))
                    .isLessThan(1e-9);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, -1})
    void aFlightShowsEverythingAlsoOnMirroredAxes(int mirror) {
        CameraPath path = path(FLIGHT);
        GyroAlignment mount = GyroAlignment.of(imu(FLIGHT, FORCE_BIAS, mirror), path, Optional.empty(), true)
                .orElseThrow();
        InertialFit fit = new InertialFit(path, NODES, mount);
        assertThat(mount.offset()).isCloseTo(-LATE, within(0.002));
        assertThat(mount.imu().handedness()).isEqualTo(mirror);
        assertThat(fit.scale()).isCloseTo(METRES_PER_UNIT, within(0.005 * METRES_PER_UNIT));
        assertThat(fit.scaleSigma()).isLessThan(0.02);
        assertThat(Math.toDegrees(fit.gravity().angleTo(new Vec3(0, 0, -1)))).isLessThan(0.2);
        assertThat(fit.bias().norm()).isCloseTo(FORCE_BIAS.norm(), within(0.03));
        assertThat(fit.velocity(0).distanceTo(new Vec3(1.6, 0, 0.85))).isLessThan(0.08);
    }

    @Test
    void theForcesOfAnotherFlightAreLeftUnexplained() {
        CameraPath path = path(FLIGHT);
        DoubleFunction<Pose> other = t ->
                new Pose(FLIGHT.apply(t).rotation(), FLIGHT.apply(1.7 * t + 3).translation());
        GyroAlignment own = GyroAlignment.of(imu(FLIGHT, FORCE_BIAS, 1), path, Optional.empty(), true)
                .orElseThrow();
        GyroAlignment foreign = GyroAlignment.of(imu(other, FORCE_BIAS, 1), path, Optional.empty(), true)
                .orElseThrow();

        assertThat(new InertialFit(path, NODES, own).misfit().passes()).isTrue();
        assertThat(new InertialFit(path, NODES, foreign).misfit().passes()).isFalse();
    }

    @Test
    void aGivenRotationIsKeptAndTheBiasStillFound() {
        GyroAlignment mount = GyroAlignment.of(
                        imu(FLIGHT, FORCE_BIAS, 1), path(FLIGHT), Optional.of(CAMERA_FROM_IMU), true)
                .orElseThrow();
        assertThat(mount.cameraFromImu()).isEqualTo(CAMERA_FROM_IMU);
        assertThat(mount.bias().distanceTo(GYROSCOPE_BIAS)).isLessThan(1e-3);
    }

    @Test
    void turnsAboutOneAxisLeaveTheRestToTheAccelerations() {
        DoubleFunction<Pose> drive = t -> new Pose(
                Rotation.exp(new Vec3(0, 0, Math.sin(0.5 * t) + 0.3 * Math.sin(1.2 * t))),
                new Vec3(5 * t + 3 * Math.sin(0.6 * t), 4 * Math.cos(0.5 * t), 0));
        CameraPath path = path(drive);
        GyroAlignment mount = ImuCorrector.spunToFit(
                GyroAlignment.of(imu(drive, Vec3.ZERO, 1), path, Optional.empty(), true)
                        .orElseThrow(),
                path,
                NODES);
        assertThat(Math.toDegrees(
                        mount.cameraFromImu().inverse().times(CAMERA_FROM_IMU).angle()))
                .isLessThan(2);
        assertThat(new InertialFit(path, NODES, mount).scale())
                .isCloseTo(METRES_PER_UNIT, within(0.02 * METRES_PER_UNIT));
    }

    @Test
    void aSteadyVelocityGivesNoScale() {
        DoubleFunction<Pose> cruise = t -> new Pose(FLIGHT.apply(t).rotation(), new Vec3(t, 0, 0));
        CameraPath path = path(cruise);
        GyroAlignment mount = GyroAlignment.of(imu(cruise, FORCE_BIAS, 1), path, Optional.empty(), true)
                .orElseThrow();
        assertThat(new InertialFit(path, NODES, mount).scaleSigma()).isGreaterThan(0.3);
    }
}
