package dev.loupe.features;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.Rig;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.FakeCamera;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SiftTest {
    private static final CameraModel CAMERA = new FakeCamera(Pictures.WIDTH, Pictures.HEIGHT, 600);
    private final Detector detector = new SiftDetector(new SiftDetector.Options(0.012, 300));
    private final Descriptor descriptor = new SiftDescriptor();

    @Test
    void blobsMatchAcrossARollOfSixtyDegrees() {
        Features level = Features.extract(new Frame(0, 0, Pictures.wall(0, 1)), detector, descriptor, CAMERA);
        Features rolled = Features.extract(new Frame(0, 0, Pictures.wall(1.05, 2)), detector, descriptor, CAMERA);
        Matches matches = new MutualMatcher(new MutualMatcher.Options(0.195, null))
                .match(level.descriptors(), rolled, Gate.none());
        Rotation roll = Rotation.exp(new Vec3(0, 0, -1.05));
        double[] errors = IntStream.range(0, matches.size())
                .mapToDouble(m -> rolled.error(matches.candidate(m), roll.apply(level.bearing(matches.query(m)))))
                .toArray();
        assertThat(errors).hasSizeGreaterThan(120);
        assertThat(Quantiles.of(errors, 0.9)).isLessThan(1);
        assertThat(Quantiles.median(errors))
                .as("a quarter-pixel bias would show here")
                .isLessThan(0.2);
    }

    @Test
    void anyKeypointGetsAUnitRow() {
        Keypoints awkward = Keypoints.builder()
                .add(0, 0, 1, 1)
                .add(200, 150, 500, 1)
                .add(399, 299, 2, 1)
                .build();
        for (Image image : List.of(Pictures.wall(0, 0), Pictures.drawn((x, y) -> 9))) {
            Descriptors rows = descriptor.describe(image, awkward);
            assertThat(IntStream.range(0, rows.size())
                            .mapToObj(row -> IntStream.range(0, 128)
                                    .mapToDouble(k -> Math.pow(rows.value(row, k), 2))
                                    .sum()))
                    .hasSize(3)
                    .allMatch(squared -> Math.abs(squared - 1) < 1e-3);
        }
    }

    @Test
    void aRigsFeaturesKeepTheirOwnImageAndMask() {
        Pose behind = new Pose(Rotation.exp(new Vec3(0, Math.PI, 0)), Vec3.ZERO);
        Rig rig = new Rig(List.of(new Rig.Member("a", CAMERA, Pose.IDENTITY), new Rig.Member("b", CAMERA, behind)));
        Image picture = Pictures.wall(0.3, 2);
        Image leftHalf = Pictures.drawn((x, y) -> x < 200 ? 255 : 0);
        Features both = Features.extract(
                new Frame(0, 0, rig.stack(List.of(Pictures.wall(0, 1), picture)))
                        .withMask(rig.stack(List.of(Pictures.drawn((x, y) -> 0), leftHalf))),
                detector,
                descriptor,
                rig);
        Features alone = Features.extract(new Frame(0, 0, picture).withMask(leftHalf), detector, descriptor, CAMERA);
        assertThat(both.size()).isEqualTo(alone.size()).isGreaterThan(100);
        for (int i = 0; i < both.size(); i++) {
            assertThat(rig.memberAt(both.keypoints().y(i))).isOne();
            assertThat(both.keypoints().x(i)).isLessThan(200);
            assertThat(both.error(i, behind.apply(alone.bearing(i)))).isLessThan(1e-3);
            assertThat(both.descriptors().distance(i, alone.descriptors(), i)).isZero();
        }
    }
}
