package dev.loupe.exporters;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.CameraCorrection;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.map.KeyframeCamera;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.FakeCamera;
import dev.loupe.testkit.Samples;
import dev.loupe.toolkit.calibration.RollingCamera;
import dev.loupe.toolkit.calibration.Velocity;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KeyframeSweepTest {

    private static final CameraModel STILL = new FakeCamera(640, 480, 500);
    private static final KeyframeCamera OWN =
            KeyframeCamera.of(0, () -> Optional.of(STILL)).withBend(new LensBend(0.01));

    private static Features seenBy(CameraModel camera) {
        Samples samples = new Samples(1);
        Keypoints.Builder pixels = Keypoints.builder();
        IntStream.range(0, 300).forEach(i -> pixels.add(samples.uniform(0, 639), samples.uniform(0, 479), 1, 1));
        return Features.of(pixels.build(), samples.descriptors(300), camera).bent(OWN.bend());
    }

    @Test
    void aKeyframesOwnVelocityIsFoundInItsBearings() {
        Velocity velocity = new Velocity(new Vec3(0.02, -0.01, 0.005), new Vec3(0.02, 0, 0.05));
        CameraModel moving = new RollingCamera(STILL, CameraCorrection.NONE.withReadout(1, 0), velocity, 4);

        CameraModel found = KeyframeSweep.cameraOf(seenBy(moving), STILL, OWN).orElseThrow();

        assertThat(STILL.unproject(20, 460).angleTo(moving.unproject(20, 460))).isGreaterThan(3 * STILL.pixelAngle());
        assertThat(found.unproject(20, 460).angleTo(moving.unproject(20, 460))).isLessThan(0.1 * STILL.pixelAngle());
    }

    @Test
    void neitherACameraAtRestNorAZoomIsASweep() {
        assertThat(KeyframeSweep.cameraOf(seenBy(STILL), STILL, OWN)).isEmpty();
        assertThat(KeyframeSweep.cameraOf(seenBy(new FakeCamera(640, 480, 520)), STILL, OWN))
                .isEmpty();
    }
}
