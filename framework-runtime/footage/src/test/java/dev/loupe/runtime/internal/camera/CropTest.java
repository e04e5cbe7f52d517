package dev.loupe.runtime.internal.camera;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.input.Calibration;
import dev.loupe.runtime.internal.FakeInputs;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CropTest {
    private static final Calibration LENS = Calibration.ofFieldOfView(640, 480, 70);

    private final Cameras cameras = new Cameras(FakeInputs.catalog());

    @Test
    void aCroppedCameraIsWrittenForTheWholeFramesAndReadBack() {
        Crop crop = new Crop(1, 30, 20, 300, 200, 120);
        CalibratedCamera cropped = new CameraChange(cameras, cameras.create(LENS)).cropped(crop);
        assertThat(cropped.calibration().number("cx")).isEqualTo(289.5);
        CalibratedCamera whole = new CameraChange(cameras, cropped)
                .uncropped(cropped.origin().cropping().orElseThrow());
        CameraEntry read = CameraEntry.allOf(whole.calibration()).get(0);
        assertThat(read.crop()).contains(crop);
        assertThat(read.lens().values()).isEqualTo(LENS.values());
    }

    @Test
    void aCropThatIsIncompleteOrOutsideIsRefused() {
        for (Object wrong : List.of(
                List.of(0, 0, 9, 9),
                Map.of("left", 0),
                Map.of("left", -1, "top", 0, "width", 9, "height", 9),
                Map.of("left", 0, "top", 0, "width", 9, "height", 9, "right", 9))) {
            assertThatThrownBy(() -> CameraEntry.allOf(LENS.with("crop", wrong)))
                    .hasMessageContaining("crop must have left, top");
        }
        assertThatThrownBy(
                        () -> new CameraChange(cameras, cameras.create(LENS)).cropped(new Crop(0, 600, 0, 100, 100, 0)))
                .hasMessageContaining("does not lie within 640x480");
    }
}
