package dev.loupe.refinement;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.Reflection;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.StatefulMapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Refiner;
import dev.loupe.api.track.Relocalizer;
import dev.loupe.maps.MetricStore;
import dev.loupe.testkit.FakeCamera;
import dev.loupe.testkit.Samples;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Frame 5 is lost between keyframes that stand a metre apart before a wall, at frames 0 and 10. */
class LostFramesTest {

    private static final CameraModel CAMERA = new FakeCamera(640, 480, 500);

    private final Samples samples = new Samples(1);
    private final List<Vec3> wall = Stream.generate(
                    () -> new Vec3(samples.uniform(-3, 4), samples.uniform(-3, 3), samples.uniform(9, 11)))
            .limit(80)
            .toList();
    private final Descriptors looks = samples.descriptors(wall.size());
    private final List<FramePose> placed = new ArrayList<>();

    private static Pose at(double x) {
        return new Pose(Rotation.IDENTITY, new Vec3(x, 0, 0));
    }

    private Keypoints seenFrom(double x) {
        Keypoints.Builder pixels = Keypoints.builder();
        double[] pixel = new double[2];
        for (Vec3 point : wall) {
            CAMERA.project(at(x).inverse().apply(point), pixel);
            pixels.add(pixel[0], pixel[1], 1, 1);
        }
        return pixels.build();
    }

    /** The lost frame stands halfway, has these descriptors, and is put elsewhere by the relocaliser. */
    private void pose(Descriptors shown, double foundAt, int inliers) {
        MapStore store = new StatefulMapStore(new MetricStore());
        store.startMap(Samples.frame(0), Features.of(seenFrom(0), looks, CAMERA));
        store.addKeyframe(Samples.frame(10), Features.of(seenFrom(1), looks, CAMERA), 0, at(1));
        IntStream.range(0, wall.size()).forEach(i -> store.observe(store.addLandmark(0, i, wall.get(i)), 1, i));
        Refiner.Recording recording =
                Reflection.newProxy(Refiner.Recording.class, (proxy, method, arguments) -> switch (method.getName()) {
                    case "poses" ->
                        List.of(new FramePose(0, 0, Pose.IDENTITY, 80), new FramePose(10, 1, Pose.IDENTITY, 80));
                    case "place" -> placed.add((FramePose) arguments[0]);
                    case "lostFrames" -> List.of(5);
                    case "lostFrame" -> new Frame(5, 0, Image.of(new byte[640 * 480], 640, 480));
                    default -> true;
                });
        Detector detector = (image, mask) -> seenFrom(0.5);
        Descriptor descriptor = (image, keypoints) -> shown;
        var found = new Relocalizer.Location(new FramePose(5, 0, at(foundAt), inliers), new int[0], new int[0]);

        new LostFrames(
                        Contexts.of(store, recording, CAMERA, detector, descriptor),
                        (frame, features, hints, least) -> Optional.of(found))
                .pose();
    }

    @ParameterizedTest
    @CsvSource({"0.5, 35, 1", "20, 35, 0", "20, 70, 1"})
    void farFromItsNeighboursAFrameNeedsMoreInliers(double foundAt, int inliers, int posed) {
        pose(samples.descriptors(wall.size()), foundAt, inliers);

        assertThat(placed).hasSize(posed);
    }

    @ParameterizedTest
    @CsvSource({"90, 0.5", "200, 2.5"})
    void aPoseOnTheWayWinsUnlessItHasFarFewerInliers(int inliersOffTheWay, double place) {
        pose(looks, 2.5, inliersOffTheWay);

        assertThat(Samples.gap(placed.get(0).keyframeFromCamera(), at(place))).isLessThan(1e-3);
    }
}
