package dev.loupe.refinement;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.Reflection;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Calibration;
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
import dev.loupe.testkit.ClassPathParts;
import dev.loupe.testkit.FakeContext;
import dev.loupe.testkit.Samples;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A camera that steps sideways along some points, with a keyframe at every tenth frame. */
class FramePosingTest {

    private static final int POINTS = 40;
    private static final int MIN_INLIERS = 30;

    @AutoClose
    private static final ClassPathParts PARTS = ClassPathParts.with("detector=fast", "descriptor=brief");

    private static final CameraModel CAMERA =
            PARTS.loupe().camera(Calibration.ofFieldOfView(64, 48, 65), 64, 48, notice -> {});

    private final Samples samples = new Samples(1);
    private final MapStore store = new StatefulMapStore(new MetricStore());
    private final Map<Integer, FramePose> poses = new TreeMap<>();

    private void addKeyframes(int count) {
        for (int id = 0; id < count; id++) {
            Features features = samples.features(2 * POINTS);
            if (id == 0) {
                store.startMap(Samples.frame(0), features);
            } else {
                store.addKeyframe(Samples.frame(10 * id), features, id - 1, sideways(1));
            }
            poses.put(10 * id, new FramePose(10 * id, id, Pose.IDENTITY, POINTS));
        }
    }

    private static Pose sideways(double metres) {
        return new Pose(Rotation.IDENTITY, new Vec3(metres, 0, 0));
    }

    /** Gives some keyframes common landmarks, ten metres away, at their features from {@code firstFeature} on. */
    private void share(int firstFeature, int... keyframes) {
        for (int feature = firstFeature; feature < firstFeature + POINTS; feature++) {
            int landmark = store.addLandmark(keyframes[0], feature, new Vec3(0, 0, 10));
            for (int n = 1; n < keyframes.length; n++) {
                store.observe(landmark, keyframes[n], feature);
            }
        }
    }

    private FramePosing posing() {
        Refiner.Recording recording =
                Reflection.newProxy(Refiner.Recording.class, (proxy, method, arguments) -> switch (method.getName()) {
                    case "firstKeyframe" -> 0;
                    case "proceed" -> true;
                    case "poses" -> List.copyOf(poses.values());
                    case "place" -> poses.put(((FramePose) arguments[0]).frame(), (FramePose) arguments[0]);
                    case "lostFrames" -> List.of(5);
                    case "lostFrame" -> new Frame(5, 0, Image.of(new byte[64 * 48], 64, 48));
                    default -> throw new AssertionError(method);
                });
        return new FramePosing(new RefinementContext(
                new RefinerOptions(null, MIN_INLIERS, 0, 0, 0, false, null, null, null, null, null),
                store,
                PARTS.make(Detector.class, "fast"),
                PARTS.make(Descriptor.class, "brief"),
                null,
                null,
                null,
                Optional.empty(),
                CAMERA,
                new FakeContext(),
                recording,
                null,
                new AtomicBoolean(),
                Map.of()));
    }

    private List<Boolean> rotationOnlyOnceDoubted() {
        posing().releaseFirstKeyframes();
        posing().doubtFirstFrames(new BitSet());
        return poses.values().stream().map(FramePose::rotationOnly).toList();
    }

    @Test
    void aFirstKeyframeThatNoThirdViewBearsOutLosesItsPosition() {
        addKeyframes(4);
        share(0, 0, 1);
        share(POINTS, 1, 2, 3);

        assertThat(rotationOnlyOnceDoubted()).containsExactly(true, false, false, false);
    }

    @Test
    void aMapOfTwoViewsKeepsBoth() {
        addKeyframes(2);
        share(0, 0, 1);

        assertThat(rotationOnlyOnceDoubted()).containsExactly(false, false);
    }

    @ParameterizedTest
    @CsvSource({"0.5, 35, true", "20, 35, false", "20, 70, true"})
    void aLostFrameNeedsMoreInliersFarFromItsNeighbours(double metres, int inliers, boolean posed) {
        addKeyframes(2);
        share(0, 0, 1);
        var found = new Relocalizer.Location(new FramePose(5, 0, sideways(metres), inliers), new int[0], new int[0]);

        posing().poseLost((frame, features, hints, least) -> inliers < least ? Optional.empty() : Optional.of(found));

        assertThat(poses.containsKey(5)).isEqualTo(posed);
    }
}
