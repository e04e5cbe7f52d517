package dev.loupe.toolkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.Samples;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class MinimalSolversTest {
    @Property(seed = "1")
    void theTruePoseIsAmongTheAnswersOfBothSolvers(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Pose truth = new Pose(samples.pose(0.3, 0).rotation(), samples.direction());
        List<Vec3> points = Stream.generate(() -> samples.vector(2).plus(new Vec3(0, 0, 6)))
                .limit(5)
                .toList();
        List<Vec3> seen =
                points.stream().map(point -> truth.apply(point).unit()).toList();
        assertThat(MinimalSolvers.p3p(seen.subList(0, 3), points.subList(0, 3)))
                .anyMatch(pose -> Samples.gap(pose, truth) < 1e-3);
        assertThat(MinimalSolvers.fivePoint(points.stream().map(Vec3::unit).toList(), seen))
                .anyMatch(pose -> Samples.gap(pose, truth) < 1e-3);
    }

    @Test
    void aSampleOfTheWrongSizeIsRefused() {
        assertThatThrownBy(() -> MinimalSolvers.p3p(List.of(Vec3.ZERO), List.of()))
                .hasMessageContaining("3 pairs");
    }
}
