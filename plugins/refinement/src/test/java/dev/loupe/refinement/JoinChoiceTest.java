package dev.loupe.refinement;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.maps.MetricStore;
import dev.loupe.testkit.Samples;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Maps of one straight street, with a keyframe at every metre. Each has a unit of its own. */
class JoinChoiceTest {
    private static final int LENGTH = 100;

    private final Samples samples = new Samples(1);
    private final MapStore store = new MetricStore();
    private final List<Double> units = new ArrayList<>();

    private void drive(double unitsPerMetre) {
        int first = store.startMap(Samples.frame(0), samples.features(1));
        for (int n = 1; n < LENGTH; n++) {
            store.addKeyframe(
                    Samples.frame(n),
                    samples.features(1),
                    first + n - 1,
                    new Pose(Rotation.IDENTITY, new Vec3(0, 0, unitsPerMetre)));
        }
        units.add(unitsPerMetre);
    }

    /** Says that two maps show one place at two metres of the street; that is true if they are equal. */
    private Revisit revisit(int map, int metre, int other, int otherMetre, int landmarks) {
        return new Revisit(
                map * LENGTH + metre,
                other * LENGTH + otherMetre,
                Similarity.IDENTITY.withScale(units.get(other) / units.get(map)),
                new int[landmarks],
                new int[landmarks],
                10 * units.get(other));
    }

    private Join join(int map, int metre, int other, int otherMetre, int landmarks) {
        return new Join(List.of(revisit(map, metre, other, otherMetre, landmarks)));
    }

    @Test
    void aRevisitNeedsANeighbourThatAgrees() {
        drive(1);
        drive(3);
        Revisit best = revisit(1, 12, 0, 12, 90);
        Revisit second = revisit(1, 10, 0, 10, 50);
        List<Join> joins =
                Join.group(List.of(second, revisit(1, 11, 0, 60, 200), best, revisit(1, 80, 0, 80, 200)), store);
        assertThat(joins).filteredOn(Join::isConfirmed).containsExactly(new Join(List.of(best, second)));
    }

    @Test
    void theStrongestJoinIsDroppedIfTheOthersAgreeAgainstIt() {
        drive(1);
        drive(3);
        drive(0.2);
        Join twin = join(2, 20, 0, 70, 150);
        JoinChoice choice = JoinChoice.best(
                store,
                List.of(
                        twin,
                        join(1, 10, 0, 10, 100),
                        join(1, 50, 0, 50, 100),
                        join(2, 30, 1, 30, 100),
                        join(2, 90, 1, 90, 100)));
        assertThat(choice.refused()).containsExactly(twin);
        assertThat(choice.kept()).hasSize(4);
        assertThat(choice.wasClose(store, twin)).isTrue();
    }

    @Test
    void driftIsAllowedInProportionToTheWayRound() {
        drive(1);
        drive(3);
        Join near = join(1, 10, 0, 20, 50);
        Join far = join(1, 85, 0, 95, 60);
        JoinChoice choice = JoinChoice.best(store, List.of(join(1, 5, 0, 5, 500), near, far));
        assertThat(choice.kept()).hasSize(2).endsWith(far);
        assertThat(choice.refused()).containsExactly(near);
        assertThat(choice.wasClose(store, near)).isFalse();
    }
}
