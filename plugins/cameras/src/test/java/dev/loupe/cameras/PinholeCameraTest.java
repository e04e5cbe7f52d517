package dev.loupe.cameras;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.math.Vec3;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class PinholeCameraTest {
    private static final List<List<Double>> LENSES = List.of(
            List.of(),
            List.of(-0.283, 0.074, 2e-4, 2e-5),
            List.of(0.262, -0.953, -0.005, 0.003, 1.163),
            List.of(0.5, 0.02, 0.001, -0.002, 0.01, 0.7, 0.05, 0.02));

    private static CameraModel camera(List<Double> distortion) {
        return new PinholeCamera(new PinholeCamera.Options(new Intrinsics(752, 480, 460, 455, 367, 248), distortion));
    }

    @Property(seed = "1")
    void projectingUndoesUnprojectingOverTheWholeImage(
            @ForAll @IntRange(max = 3) int lens,
            @ForAll @IntRange(max = 751) int x,
            @ForAll @IntRange(max = 479) int y) {
        CameraModel camera = camera(LENSES.get(lens));
        Vec3 bearing = camera.unproject(x, y);
        double[] pixel = new double[2];
        assertThat(bearing.norm()).isCloseTo(1, within(1e-12));
        assertThat(camera.project(bearing.times(7), pixel)).isTrue();
        assertThat(pixel).containsExactly(new double[] {x, y}, within(1e-6));
    }

    @Test
    void coefficientsAreInOpenCvsOrder() {
        double[] pixel = new double[2];
        camera(List.of(0.1, 0.2, 0.01, 0.02, 0.4)).project(new Vec3(0.4, 0.3, 1), pixel);
        // At r^2 = 0.25 the gain is 1.04375; the tangential terms are 0.0138 and 0.0091.
        assertThat(pixel).containsExactly(new double[] {367 + 460 * 0.4313, 248 + 455 * 0.322225}, within(1e-9));
    }

    @Test
    void pointsBehindOrFoldedBackAreNotInView() {
        assertThat(camera(List.of()).project(new Vec3(0, 0, -1), new double[2])).isFalse();
        assertThat(camera(List.of(-0.1, 0.0, 0.0, 0.0)).project(new Vec3(3.1, 0, 1), new double[2]))
                .isFalse();
    }

    @Test
    void aPixelSpansOneOverTheFocalLength() {
        assertThat(camera(List.of()).pixelAngle(367, 248)).isCloseTo(1 / Math.sqrt(460 * 455), withinPercentage(0.01));
    }

    @Test
    void aWrongNumberOfCoefficientsIsRefused() {
        assertThatThrownBy(() -> camera(List.of(0.1, 0.2, 0.3))).hasMessageContaining("not 3");
    }
}
