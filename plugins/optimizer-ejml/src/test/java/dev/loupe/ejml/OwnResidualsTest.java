package dev.loupe.ejml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.math.Pose;
import dev.loupe.api.optimize.Residuals;
import dev.loupe.testkit.Samples;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OwnResidualsTest {
    @Test
    void theSlopesPredictWhatAStepDoesToAnErrorOfTwoPosesAndAnUnknown() {
        Samples samples = new Samples(1);
        List<Pose> cameras = List.of(samples.pose(1, 3), samples.pose(1, 3), samples.pose(1, 3));
        Residuals residuals = new Residuals();
        List<Integer> unknowns =
                IntStream.range(0, 8).mapToObj(residuals::addUnknown).toList();
        residuals.add(
                List.of(2, 0, 1),
                List.of(unknowns.get(7), unknowns.get(2)),
                (poses, own) -> poses.get(0)
                                        .times(poses.get(1))
                                        .apply(poses.get(2).translation())
                                        .x()
                                * own[0]
                        + Math.sin(own[1]));
        OwnResiduals own = new OwnResiduals(residuals, cameras.size(), 6);
        int[] unknownOfNode = new Unknowns(own.nodeCount(), node -> node == 1).ofNode();
        double[] step = new Random(2).doubles(24, -1e-6, 1e-6).toArray();
        Prior before =
                own.linearised(new At(cameras), own.start(), unknownOfNode).get(0);

        List<Pose> moved = List.of(
                cameras.get(0).stepped(step, 0), cameras.get(1), cameras.get(2).stepped(step, 6));
        Prior after = own.linearised(new At(moved), own.stepped(own.start(), step, unknownOfNode), unknownOfNode)
                .get(0);

        assertThat(before.change(step) / (after.residual() - before.residual())).isCloseTo(1, within(1e-4));
    }

    private record At(List<Pose> poses) implements OwnResiduals.Poses {
        @Override
        public Pose worldFromCamera(int camera) {
            return poses.get(camera);
        }

        @Override
        public Pose worldFromCamera(int camera, double[] step) {
            return poses.get(camera).stepped(step, 0);
        }
    }
}
