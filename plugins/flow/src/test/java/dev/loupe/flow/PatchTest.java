package dev.loupe.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.Samples;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

class PatchTest {
    /** Smooth blobs round (40, 40), grown, turned and shifted, under some exposure. */
    private static PixelArray picture(double zoom, double turn, double shift, double gain) {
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
        return new PixelArray(grey, 80, 80);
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
        assertThat(patch.scaleChange()).isCloseTo(zoom, withinPercentage(3));
        assertThat(patch.correlation()).isGreaterThan(0.98);
    }

    @Test
    void itsNormalMatrixIsThatOfFiniteDifferences() {
        PixelArray picture = picture(1, 0.3, 0, 1);
        Patch patch = new Patch(picture, 40, 40);
        patch.align(picture, 40, 40, new double[] {1, 0, 0, 1});
        SimpleMatrix jacobian = new SimpleMatrix(121, 6);
        SimpleMatrix values = new SimpleMatrix(121, 1);
        for (int i = 0; i < 121; i++) {
            int u = i % 11 - 5;
            int v = i / 11 - 5;
            values.set(i, picture.sample(40 + u, 40 + v));
            for (int k = 0; k < 6; k++) {
                float shift = 0.1f * List.of(1, u, v).get(k / 2);
                float across = k % 2 == 0 ? shift : 0;
                jacobian.set(
                        i,
                        k,
                        (picture.sample(40 + u + across, 40 + v + shift - across)
                                        - picture.sample(40 + u - across, 40 + v - shift + across))
                                / 0.2);
            }
        }
        double variance = Math.pow(values.minus(values.elementSum() / 121).normF(), 2) / 121;
        SimpleMatrix expected =
                jacobian.transpose().mult(jacobian).divide(variance).plus(SimpleMatrix.diag(0, 0, 10, 10, 10, 10));
        assertThat(SimpleMatrix.wrap(patch.inverse).invert().minus(expected).normF())
                .isLessThan(1e-3 * expected.normF());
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
