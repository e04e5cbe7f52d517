package dev.loupe.toolkit.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Features;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.Samples;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class EpipolarSegmentTest {
    private static final Pose AHEAD = new Pose(Rotation.exp(new Vec3(0, 0.01, 0)), new Vec3(0, 0, 1));

    @Test
    void onlyPlausibleRangesAreAdmitted() {
        Samples samples = new Samples(1);
        Vec3 ray = new Vec3(0.4, 0.1, 1).unit();
        Pose secondFromFirst = AHEAD.inverse();
        List<Vec3> points = List.of(
                ray.times(4), ray.times(1e6), ray.times(2), ray.times(10).plus(new Vec3(0, 0.2, 0)));
        Features candidates =
                Samples.features(points.stream().map(secondFromFirst::apply).toList(), samples.descriptors(4));
        Features query = Samples.features(List.of(ray), samples.descriptors(1));
        int[] indices = {0, 1, 2, 3};
        assertThat(Arrays.copyOf(
                        indices,
                        new EpipolarSegment(3, Math.PI, 2)
                                .gate(query, secondFromFirst)
                                .admit(0, candidates, indices, 4)))
                .containsExactly(0, 1);
        assertThat(new EpipolarSegment(3, 0.02, 2).gate(query, secondFromFirst).admit(0, candidates, indices, 2))
                .isOne();
    }
}
