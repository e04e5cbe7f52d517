package dev.loupe.checks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.math.Vec3;
import org.junit.jupiter.api.Test;

class RigidityCheckTest extends ChecksContract {
    private static final double PIXEL = 1.0 / 500;

    RigidityCheckTest() {
        super("rigidity");
    }

    @Test
    void aMeshWarpOfHalfAPixelIsFound() {
        Gallery warped = new Gallery()
                .withWarp((keyframe, ray) -> new Vec3(
                                Math.sin(14 * ray.y() + 2 * keyframe), Math.sin(14 * ray.x() + keyframe), 0)
                        .times(PIXEL / 2));

        assertThat(findings(warped)).containsExactly("not-rigid in frames 0 to 11");
    }

    @Test
    void neitherNoiseNorARollingShutterIsAPattern() {
        Gallery sheared =
                new Gallery().withWarp((keyframe, ray) -> new Vec3(4 * PIXEL * Math.sin(keyframe) * ray.y(), 0, 0));

        assertThat(findings(new Gallery())).isEmpty();
        assertThat(findings(sheared)).isEmpty();
    }
}
