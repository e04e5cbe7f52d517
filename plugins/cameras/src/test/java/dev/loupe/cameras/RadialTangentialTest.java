package dev.loupe.cameras;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.math.Vec3;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class RadialTangentialTest {
    private static final double PROBE = 1e-7;

    @Property(seed = "1", tries = 200)
    void theJacobianMatchesFiniteDifferences(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        RadialTangential lens =
                new RadialTangential(random.doubles(8, -0.1, 0.1).boxed().toList());
        double x = random.nextDouble(-0.5, 0.5);
        double y = random.nextDouble(-0.5, 0.5);
        Vec3 byX = lens.distort(x + PROBE, y).minus(lens.distort(x, y)).times(1 / PROBE);
        Vec3 byY = lens.distort(x, y + PROBE).minus(lens.distort(x, y)).times(1 / PROBE);
        assertThat(lens.jacobian(x, y).distanceTo(new Vec3(byX.x(), byX.y(), byY.y())))
                .isLessThan(1e-5);
        assertThat(lens.jacobian(x, y).y()).isCloseTo(byY.x(), within(1e-5));
    }
}
