package dev.loupe.toolkit.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.camera.CameraCorrection;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class RollingCameraTest {
    private static final CameraModel STILL = new CameraModel() {
        @Override
        public int width() {
            return 640;
        }

        @Override
        public int height() {
            return 480;
        }

        @Override
        public Vec3 unproject(double x, double y) {
            return new Vec3(x - 320, y - 240, 500).unit();
        }

        @Override
        public boolean project(Vec3 point, double[] pixel) {
            pixel[0] = 320 + 500 * point.x() / point.z();
            pixel[1] = 240 + 500 * point.y() / point.z();
            return true;
        }
    };

    private static Optional<Pose> step(double yaw, double x) {
        return Optional.of(new Pose(Rotation.exp(new Vec3(0, yaw, 0)), new Vec3(x, 0, 0)));
    }

    @Test
    void aPointLandsWhereTheCameraSeesItWhenItsRowIsRead() {
        Velocity velocity = new Velocity(new Vec3(0.02, -0.015, 0.01), new Vec3(0.05, 0, 0));
        Vec3 point = new Vec3(-0.4, 0.35, 1).unit().times(5);
        CameraModel rolling = RollingCamera.of(STILL, CameraCorrection.NONE.withReadout(0.8, 0), velocity, 5);
        double[] pixel = new double[2];
        rolling.project(point, pixel);
        double delay = 0.8 * (pixel[1] / 480 - 0.5);
        double[] then = new double[2];
        STILL.project(
                new Pose(
                                Rotation.exp(velocity.angular().times(delay)),
                                velocity.linear().times(delay))
                        .inverse()
                        .apply(point),
                then);
        assertThat(pixel).containsExactly(then, within(0.1));
        assertThat(rolling.unproject(pixel[0], pixel[1]).angleTo(point)).isLessThan(2e-4);
        assertThat(RollingCamera.of(STILL, CameraCorrection.NONE, velocity, 5)).isSameAs(STILL);
    }

    @Test
    void aVelocityIsTheMeanOfTwoStepsEvenWhereTheHandTurnsBack() {
        Velocity turningBack = Velocity.between(step(-0.01, -0.1), step(-0.002, 0.3));
        assertThat(turningBack.angular().y()).isCloseTo(0.004, within(1e-12));
        assertThat(turningBack.linear().x()).isCloseTo(0.2, within(1e-12));
        assertThat(turningBack.angularSigma()).isCloseTo(0.006, within(1e-12));
    }

    @Test
    void aJumpIsLeftOutWithItsShift() {
        Velocity atCut = Velocity.between(step(-0.01, -0.3), step(0.5, 0.1));
        assertThat(atCut.angular().y()).isCloseTo(0.01, within(1e-12));
        assertThat(atCut.linear().x()).isEqualTo(0.3);
        assertThat(Velocity.between(Optional.empty(), Optional.empty())).isEqualTo(Velocity.NONE);
    }
}
