package dev.loupe.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.track.Initializer;
import dev.loupe.testkit.Samples;
import dev.loupe.toolkit.DepthReversal;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;

class TwoViewInitializerTest {
    private static final Vec3 MIDDLE = new Vec3(0, 0, 15);

    private static Pose orbit(double radians) {
        Rotation turn = Rotation.exp(new Vec3(0, radians, 0));
        return new Pose(turn, MIDDLE.minus(turn.apply(MIDDLE))).scaled(1 / (30 * Math.sin(Math.abs(radians) / 2)));
    }

    /** A cube of points through a long lens, with a solver that finds the mirror image of the true motion. */
    private static Initializer.Outcome outcome(double radians) {
        Samples samples = new Samples(3);
        PoseProblem pairs = new PoseProblem(200);
        for (int i = 0; i < 200; i++) {
            Vec3 offset = samples.vector(1);
            Vec3 later = MIDDLE.plus(Rotation.exp(new Vec3(0, radians, 0)).apply(offset));
            pairs.addBearing(
                    later.unit().plus(samples.vector(1e-4)).unit(),
                    5e-4,
                    MIDDLE.plus(offset).unit());
        }
        BitSet all = new BitSet();
        all.set(0, 200);
        PoseSolver misled = problem -> new PoseEstimate.Found(orbit(-radians), all, 0, 0);
        return new TwoViewInitializer()
                .initialize(new Initializer.Views(pairs, List.of(), misled, 0.002, 30, 100, true));
    }

    @Test
    void theRightOrderOfDepthsReplacesItsMirrorImage() {
        assertThat(Samples.gap(((Initializer.Start) outcome(0.2)).laterFromFirst(), orbit(0.2)))
                .isLessThan(0.05);
    }

    @Test
    void aMirrorImageSeesItsMiddleInTheSamePlaceFromTheOtherSide() {
        Pose unit = orbit(0.2);
        assertThat(Samples.gap(DepthReversal.of(unit, MIDDLE.times(1 / (30 * Math.sin(0.1)))), orbit(-0.2)))
                .isLessThan(1e-9);
    }
}
