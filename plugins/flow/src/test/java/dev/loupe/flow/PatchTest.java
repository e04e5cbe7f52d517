package dev.loupe.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.Samples;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PatchTest {
    /** Smooth blobs round (40, 40), grown, turned and shifted, under some exposure. */
    private static Grey picture(double zoom, double turn, double shift, double gain) {
        byte[] grey = new byte[80 * 80];
        for (int i = 0; i < grey.length; i++) {
            int row = i / 80;
            Vec3 p = Rotation.exp(new Vec3(0, 0, -turn))
                    .apply(new Vec3(i % 80 - 40 - shift, row - 40 + shift, 0))
                    .times(1 / zoom);
            grey[i] = (byte) Math.round(gain
                    * (120
                            + 50 * Math.sin(0.6 * p.x() + 1) * Math.cos(0.5 * p.y())
                            + 40 * Math.sin(0.3 * p.x() - 0.55 * p.y())));
        }
        return new Grey(grey, 80, 80);
    }

    /** It converges only if its derivatives are those of the picture. */
    @Property(seed = "1", tries = 40)
    void findsItsPlaceUnderAnUnforeseenWarpAndExposure(@ForAll long seed) {
        Samples samples = new Samples(seed);
        double zoom = samples.uniform(1, 1.5);
        double shift = samples.uniform(-0.8, 0.8);
        Patch patch = new Patch(picture(1, 0, 0, 1), 40, 40);
        double foreseen = zoom * samples.uniform(0.93, 1.07);
        assertThat(patch.align(
                        picture(zoom, samples.uniform(-0.1, 0.1), shift, samples.uniform(0.5, 1.1)),
                        40,
                        40,
                        new double[] {foreseen, 0, 0, foreseen}))
                .isTrue();
        assertThat(Math.hypot(patch.x() - 40 - shift, patch.y() - 40 + shift)).isLessThan(0.06);
        assertThat(patch.resizing()).isCloseTo(zoom, withinPercentage(3));
        assertThat(patch.likeness()).isGreaterThan(0.98);
    }

    @Test
    void failsOnABlankAndAtTheBorder() {
        double[] same = {1, 0, 0, 1};
        assertThat(new Patch(picture(1, 0, 0, 0), 40, 40).align(picture(1, 0, 0, 1), 40, 40, same))
                .isFalse();
        assertThat(new Patch(picture(1, 0, 0, 1), 40, 40).align(picture(1, 0, 0, 1), 76, 40, same))
                .isFalse();
    }
}
