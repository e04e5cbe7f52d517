package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Mapper;
import dev.loupe.api.slam.Tracker;
import dev.loupe.runtime.Parts;
import dev.loupe.testkit.sim.ListSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every {@link Tracker} must do, on a simulated drive. Extend it in a test class. */
@ExtendWith(StatesRule.class)
public abstract class TrackerContract {
    private static final List<Frame> FRAMES = IntStream.range(0, SimulatedDrive.ROUTE.size())
            .mapToObj(i -> new Frame(i, i / ListSource.RATE, Views.RENDERER.render(SimulatedDrive.ROUTE.get(i), i)))
            .toList();

    protected TrackerContract() {}

    /** New parts of a pipeline with this tracker, as {@link PluginTester#parts} gives them. */
    protected abstract Parts parts(CameraModel camera);

    /** The tracker among them. A test may override this to wrap it. */
    protected Tracker tracker(Parts parts) {
        return parts.get(Tracker.class);
    }

    /** Takes the steps as a run does, and returns each frame's final pose. */
    private static Map<Integer, Pose> follow(Parts parts, Stream<Tracker.Step> steps) {
        MapStore store = parts.get(MapStore.class);
        Map<Integer, FramePose> poses = new TreeMap<>();
        int frame = 0;
        for (Iterator<Tracker.Step> rest = steps.iterator(); rest.hasNext(); frame++) {
            int known = store.keyframeCount();
            for (FramePose pose : rest.next().track()) {
                assertThat(pose.frame())
                        .as("a pose is of this frame or an earlier one")
                        .isBetween(0, frame);
                assertThat(pose.keyframe()).as("its keyframe is in the store").isBetween(0, store.keyframeCount() - 1);
                poses.put(pose.frame(), pose);
            }
            List<Keyframe> added = IntStream.range(known, store.keyframeCount())
                    .mapToObj(store::keyframe)
                    .toList();
            parts.find(Mapper.class).ifPresent(mapper -> mapper.update(added));
        }
        parts.find(Mapper.class).ifPresent(Mapper::settle);
        return poses.values().stream().collect(Collectors.toMap(FramePose::frame, pose -> pose.worldFromCamera(store)));
    }

    private Map<Integer, Pose> follow(List<Frame> frames) {
        try (Parts parts = parts(Views.CAMERA)) {
            return follow(parts, frames.stream().map(tracker(parts)::prepare));
        }
    }

    @Test
    void posesNearlyEveryFrameOfADriveInOneMap() {
        Map<Integer, Pose> poses = follow(FRAMES);
        assertThat(poses).hasSizeGreaterThan(FRAMES.size() * 9 / 10);
        assertThat(SimulatedDrive.error(poses))
                .as("the error in metres, on a way of 32")
                .isLessThan(0.5);
    }

    @Test
    void givesNoPoseToABlankFrame() {
        assertThat(follow(blindFrom(10)).keySet()).isNotEmpty().allMatch(frame -> frame < 10);
        assertThat(follow(blindFrom(0))).isEmpty();
    }

    /** The drive up to a frame, and then three blank ones. */
    private static List<Frame> blindFrom(int first) {
        return FRAMES.stream()
                .limit(first + 3L)
                .map(frame -> frame.index() < first ? frame : frame.withImage(Views.BLANK))
                .toList();
    }

    @Test
    void preparesFramesInAnyOrderWithoutTouchingTheMap() {
        List<Frame> frames = FRAMES.subList(0, 8);
        try (Parts parts = parts(Views.CAMERA)) {
            Tracker tracker = tracker(parts);
            Deque<Tracker.Step> steps = new ArrayDeque<>();
            for (int i = frames.size() - 1; i >= 0; i--) {
                steps.push(tracker.prepare(frames.get(i)));
            }
            assertThat(parts.get(MapStore.class).keyframeCount()).isZero();
            assertThat(follow(parts, steps.stream())).isEqualTo(follow(frames));
        }
    }
}
