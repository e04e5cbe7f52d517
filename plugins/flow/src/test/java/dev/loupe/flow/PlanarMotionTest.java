package dev.loupe.flow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.Samples;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class PlanarMotionTest {
    private static List<Sighting> sightings(PlanarMotion motion, Samples samples) {
        return IntStream.range(0, 50)
                .mapToObj(i -> {
                    Vec3 origin = new Vec3(samples.uniform(-0.4, 0.4), samples.uniform(-0.3, 0.3), 1).unit();
                    Track track = new Track(i, 0, 0, origin);
                    track.origin = origin;
                    track.sigma = 1e-3;
                    return new Sighting(
                            track,
                            0,
                            0,
                            track.rayIn(
                                            motion.cameraFromKeyframe(),
                                            motion.plane().dot(origin))
                                    .unit());
                })
                .toList();
    }

    @Property(seed = "8")
    void theTwinIsAnotherMotionWithTheSameSightings(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Rotation turn = samples.pose(0.1, 0).rotation();
        PlanarMotion motion = new PlanarMotion(new Pose(turn, new Vec3(0.5, 0, -1).unit()), new Vec3(0, 0.03, 0.1));
        List<Sighting> sightings = sightings(motion, samples);
        PlanarMotion twin = motion.twin(sightings).orElseThrow();
        assertThat(sightings).allMatch(sighting -> twin.error(twin.cameraFromKeyframe(), sighting) < 1e-4);
        assertThat(twin.plane().angleTo(motion.plane())).isGreaterThan(0.2);
        assertThat(new PlanarMotion(new Pose(Rotation.IDENTITY, new Vec3(1, 0, 0)), motion.plane()).twin(sightings))
                .isEmpty();
    }
}
