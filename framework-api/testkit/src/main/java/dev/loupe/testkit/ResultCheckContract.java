package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.verdict.Reason;
import dev.loupe.api.verdict.ResultCheck;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every {@link ResultCheck} must do, on a saved map of 256-bit descriptors with no pictures. */
@ExtendWith(StatesRule.class)
public abstract class ResultCheckContract {
    private static final double LARGE_NOISE = 0.3;

    private record Saved(RunResult result) implements ResultCheck.Evidence {
        @Override
        public List<FramePose> poses() {
            return List.of();
        }

        @Override
        public Optional<Frame> picture(int keyframe) {
            return Optional.empty();
        }
    }

    protected ResultCheckContract() {}

    /** A new, empty one. */
    protected abstract MapStore mapStore();

    protected abstract ResultCheck check(MapStore store, CameraModel camera);

    /** What a check gets of a saved map whose only frames are its keyframes, for a test's own cases. */
    protected static ResultCheck.Evidence evidenceOf(MapView map) {
        return new Saved(new KeyframeResult(map));
    }

    private List<Reason> reasonsIn(MapStore store) {
        List<Reason> reasons = check(store, Views.CAMERA).check(evidenceOf(store));
        for (Reason reason : reasons) {
            assertThat(reason.code()).matches("[a-z0-9]+(-[a-z0-9]+)*");
            assertThat(reason.message()).isNotBlank().doesNotContain("NaN");
            reason.frames().ifPresent(frames -> assertThat(frames.last()).isLessThan(store.keyframeCount()));
        }
        return reasons;
    }

    @Test
    void findsNoFaultInAnExactMap() {
        assertThat(reasonsIn(Courtyard.mapped(mapStore(), 0))).isEmpty();
    }

    @Test
    void leavesAWrongMapAsItIsAndSaysTheSameOfItAgain() {
        MapStore store = Courtyard.mapped(mapStore(), LARGE_NOISE);
        List<Object> before = contentOf(store);
        assertThat(reasonsIn(store)).isEqualTo(reasonsIn(store));
        assertThat(contentOf(store)).isEqualTo(before);
    }

    @Test
    void bearsALoneKeyframeAndMapsThatWereNeverJoined() {
        MapStore store = mapStore();
        store.startMap(Samples.frame(0), new Courtyard().features(Pose.IDENTITY));
        assertThatCode(() -> reasonsIn(store)).doesNotThrowAnyException();
        new Courtyard().map(store, 0, 1, 0, point -> false);
        assertThatCode(() -> reasonsIn(store)).doesNotThrowAnyException();
    }

    static List<Object> contentOf(MapView map) {
        List<Object> content = new ArrayList<>();
        for (int id = 0; id < map.keyframeCount(); id++) {
            content.add(List.of(map.worldFromKeyframe(id), List.copyOf(map.links(id))));
        }
        for (int id : map.landmarks()) {
            content.add(List.of(map.pointInWorld(id), map.observationCount(id)));
        }
        return content;
    }
}
