package dev.loupe.runtime.internal.camera;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.math.Vec3;
import dev.loupe.runtime.internal.FakeInputs;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CameraChangeTest {
    /** The small coefficients move no probe by a whole pixel. */
    @ParameterizedTest
    @CsvSource({"true, 0.05", "false, 0.05", "true, 0.0001", "false, 0.0001"})
    void aTurnedOrMirroredLensKeepsItsRaysWhateverItsModelIsCalled(boolean tangential, double size) {
        Cameras cameras = new Cameras(FakeInputs.catalog());
        CalibratedCamera lens = cameras.create(Calibration.ofFieldOfView(640, 480, 70)
                .with("cx", 300.0)
                .with("distortion", List.of(0.0, 0.0, size, 2 * size))
                .with("tangential", tangential));
        Vec3 ray = lens.unproject(20, 30);
        CameraChange change = new CameraChange(cameras, lens);
        assertThat(change.turned().unproject(479 - 30, 20).distanceTo(new Vec3(-ray.y(), ray.x(), ray.z())))
                .isLessThan(1e-12);
        assertThat(change.mirrored().unproject(639 - 20, 30).distanceTo(new Vec3(-ray.x(), ray.y(), ray.z())))
                .isLessThan(1e-12);
    }
}
