package dev.loupe.cli.eval;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class TrajectoryTest {
    /** One pose a second, with a gap from 3 to 9. */
    private static final Trajectory WALK = at(0, 1, 2, 3, 9, 10);

    /** Each pose's x is its time. */
    private static Trajectory at(double... times) {
        return new Trajectory(
                "walk",
                Arrays.stream(times).boxed().toList(),
                Arrays.stream(times)
                        .mapToObj(time -> new Pose(Rotation.IDENTITY, new Vec3(time, 0, 0)))
                        .toList());
    }

    @Test
    void posesAreInterpolatedButNotInAGapOrBeyondTheEnds() {
        Trajectory known = WALK.at(List.of(-0.5, 0.25, 3.0, 6.0, 9.5, 10.5));
        assertThat(known.times()).containsExactly(0.25, 3.0, 9.5);
        assertThat(known.poses()).map(pose -> pose.translation().x()).containsExactly(0.25, 3.0, 9.5);
    }

    @Test
    void aTruePosesPartnerIsTheNearestWithinHalfAStep() {
        assertThat(at(0.4, 0.9, 1.3, 9.6).partnersOf(WALK)).containsExactly(0, 1, -1, -1, -1, 3);
    }

    @Test
    void theSpanOfAnotherTrajectoryIsCutOutWithHalfAStepOfSlack() {
        assertThat(WALK.during(at(1.4, 2, 8.4)).times()).containsExactly(1.0, 2.0, 3.0);
    }
}
