package dev.loupe.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.Samples;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class PlanarMotionTest {
    @Property(seed = "8")
    void theTwinIsAnotherMotionWithTheSameObservations(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Rotation turn = samples.pose(0.1, 0).rotation();
        PlanarMotion motion = new PlanarMotion(new Pose(turn, new Vec3(0.5, 0, -1).unit()), new Vec3(0, 0.03, 0.1));
        List<Vec3> rays = Stream.generate(
                        () -> new Vec3(samples.uniform(-0.4, 0.4), samples.uniform(-0.3, 0.3), 1).unit())
                .limit(50)
                .toList();
        PlanarMotion twin = motion.twin(rays).orElseThrow();
        assertThat(rays)
                .allMatch(ray -> twin.homography(ray)
                                .unit()
                                .distanceTo(motion.homography(ray).unit())
                        < 1e-7);
        assertThat(twin.plane().angleTo(motion.plane())).isGreaterThan(0.2);
        assertThat(new PlanarMotion(new Pose(Rotation.IDENTITY, new Vec3(1, 0, 0)), motion.plane()).twin(rays))
                .isEmpty();
    }
}
