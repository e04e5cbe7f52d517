package dev.loupe.flow;

import dev.loupe.api.map.MapView;
import dev.loupe.api.slam.FramePose;
import java.util.function.Consumer;

/**
 * What the three states share: the searches, the one step that writes to the map, and the way out for poses.
 *
 * @param poses takes each pose as it becomes known, or better known
 */
record TrackerSteps(
        TrackerContext context,
        FlowSearch flow,
        DescriptorSearch descriptors,
        WideBaselineSearch wideBaseline,
        KeyframeInserter keyframes,
        Consumer<FramePose> poses) {
    static TrackerSteps of(TrackerContext context, KeyframeInserter keyframes, Consumer<FramePose> poses) {
        FlowSearch flow = new FlowSearch(context);
        WideBaselineSearch wideBaseline = new WideBaselineSearch(context, flow, keyframes.recent());
        return new TrackerSteps(context, flow, new DescriptorSearch(context), wideBaseline, keyframes, poses);
    }

    FlowOptions options() {
        return context.options();
    }

    MapView map() {
        return context.map();
    }

    Zoom zoom() {
        return context.zoom();
    }

    void report(FramePose pose) {
        poses.accept(pose);
    }

    /** Makes the last frame the keyframe that wide-baseline matching needs, and reports its pose on that keyframe. */
    LastFrame prepareWideBaseline(LastFrame last) {
        LastFrame prepared = keyframes.promote(last);
        if (prepared.reference() != last.reference()) {
            report(prepared.pose());
        }
        return prepared;
    }
}
