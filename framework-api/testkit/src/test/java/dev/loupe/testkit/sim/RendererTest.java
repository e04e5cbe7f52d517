package dev.loupe.testkit.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.FakeCamera;
import dev.loupe.testkit.Samples;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RendererTest {
    private final CameraModel camera = new FakeCamera(480, 360, 300);
    private final Renderer renderer = new Renderer(Town.of(3), camera);
    private final List<Pose> route = Route.roundBlock(Route.LAP, 0.5);

    @Test
    void theSeedDecidesThePicture() {
        ByteBuffer picture = renderer.render(route.get(5), 1).pixels();
        assertThat(new Renderer(Town.of(3), camera).render(route.get(5), 1).pixels())
                .isEqualTo(picture);
        assertThat(new Renderer(Town.of(4), camera).render(route.get(5), 1).pixels())
                .isNotEqualTo(picture);
    }

    @Test
    void theRouteIsSmoothAndReturnsToItsStart() {
        for (int i = 1; i < route.size(); i++) {
            Pose step = route.get(i - 1).inverse().times(route.get(i));
            assertThat(step.translation().z()).isCloseTo(0.5, within(0.03));
            assertThat(step.rotation().angle()).isLessThan(0.06);
        }
        assertThat(route.get(route.size() - 1)
                        .translation()
                        .distanceTo(route.get(0).translation()))
                .isLessThan(1);
    }

    @Test
    void aWallLooksTheSameFromTwoExactPoses() {
        List<Pose> poses = List.of(route.get(10), route.get(12));
        List<Image> pictures =
                poses.stream().map(pose -> renderer.render(pose, 0)).toList();
        assertThat(meanDifference(poses, pictures, 7)).isLessThan(0.5 * meanDifference(poses, pictures, 5));
    }

    /** Over points that are supposed to lie on the plane x = {@code wall}. */
    private double meanDifference(List<Pose> poses, List<Image> pictures, double wall) {
        Samples samples = new Samples(1);
        return IntStream.range(0, 500)
                .mapToDouble(n -> {
                    Vec3 point = new Vec3(wall, samples.uniform(-4, -1), samples.uniform(24, 28));
                    return Math.abs(greyOf(point, poses.get(0), pictures.get(0))
                            - greyOf(point, poses.get(1), pictures.get(1)));
                })
                .average()
                .orElseThrow();
    }

    private int greyOf(Vec3 point, Pose pose, Image picture) {
        double[] pixel = new double[2];
        assertThat(camera.project(pose.inverse().apply(point), pixel)).isTrue();
        return picture.at((int) Math.round(pixel[0]), (int) Math.round(pixel[1]));
    }
}
