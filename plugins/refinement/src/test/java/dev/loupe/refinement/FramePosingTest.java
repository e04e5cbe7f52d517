package dev.loupe.refinement;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.Reflection;
import dev.loupe.api.feature.Features;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.StatefulMapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Refiner;
import dev.loupe.maps.MetricStore;
import dev.loupe.testkit.Samples;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** A camera that steps sideways along some points, with a keyframe at every tenth frame. */
class FramePosingTest {

    private static final int POINTS = 40;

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

    private RefinementContext context() {
        Refiner.Recording recording =
                Reflection.newProxy(Refiner.Recording.class, (proxy, method, arguments) -> switch (method.getName()) {
                    case "firstKeyframe" -> 0;
                    case "proceed" -> true;
                    case "poses" -> List.copyOf(poses.values());
                    case "place" -> poses.put(((FramePose) arguments[0]).frame(), (FramePose) arguments[0]);
                    default -> throw new AssertionError(method);
                });
        return Contexts.of(store, recording, Samples.ALL_ROUND, null, null);
    }

    private List<Boolean> rotationOnlyOnceDoubted() {
        new FramePosing(context()).releaseFirstKeyframes();
        new FramePosing(context()).doubtFirstFrames(new BitSet());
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
}
