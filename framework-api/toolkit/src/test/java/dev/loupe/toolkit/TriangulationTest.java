package dev.loupe.toolkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Features;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.Samples;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TriangulationTest {
    private static final Pose SIDEWAYS = new Pose(Rotation.IDENTITY, new Vec3(-1, 0, 0));

    @Property(seed = "1")
    void exactRaysMeetAtThePoint(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Pose secondFromFirst = samples.pose(1, 1);
        Vec3 point = samples.vector(10);
        Vec3 expected = secondFromFirst.apply(point);
        assertThat(Triangulation.twoView(secondFromFirst, point.unit(), expected.unit())
                        .distanceTo(expected))
                .isLessThan(1e-7);
    }

    @Test
    void raysThatDivergeMissOrAreParallelAreRefused() {
        assertThat(checked(new Vec3(-1, 0, 10)).orElseThrow().distanceTo(new Vec3(-1, 0, 10)))
                .isLessThan(1e-3);
        assertThat(checked(new Vec3(1, 0, 10))).isEmpty();
        assertThat(checked(new Vec3(-1, 0.3, 10))).isEmpty();
        assertThat(checked(new Vec3(-1, 0, 1000))).isEmpty();
    }

    private static Optional<Vec3> checked(Vec3 secondRay) {
        Features rays = Samples.features(List.of(new Vec3(0, 0, 1), secondRay), new Samples(1).descriptors(2));
        return Triangulation.checked(SIDEWAYS, rays, 0, rays, 1, 0.01, 2);
    }
}
