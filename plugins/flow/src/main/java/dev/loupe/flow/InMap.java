package dev.loupe.flow;

import dev.loupe.api.verdict.Reason;
import java.util.Optional;
import java.util.OptionalInt;

/** A state that follows the camera from its last posed frame. {@link Lost} tries to resume it. */
abstract sealed class InMap implements TrackerState permits Initializing, Tracking {
    final TrackerContext context;
    final KeyframeInserter keyframes;
    final FlowSearch flow;
    final WideBaselineSearch wide;

    /** Only the state itself replaces it. */
    LastFrame last;

    InMap(TrackerContext context, KeyframeInserter keyframes, LastFrame first) {
        this.context = context;
        this.keyframes = keyframes;
        flow = new FlowSearch(context);
        wide = new WideBaselineSearch(context, flow, keyframes.recent());
        last = first;
    }

    @Override
    public TrackerState track(FlowFrame frame) {
        Optional<Estimate> found = locate(frame);
        return found.isPresent() ? moveOn(frame, found.get()) : new Lost(context, keyframes, this).recover(frame);
    }

    /** Accepts a frame that {@link #locate} has found, and ends the map if that frame shows another scene. */
    TrackerState moveOn(FlowFrame frame, Estimate estimate) {
        TrackDrawing.draw(estimate, last.tracks(), context.run().trace());
        context.cameras().accept(estimate.cameraFromKeyframe(), last, frame);
        TrackerState next = accept(frame, estimate);
        OptionalInt before = next == this ? keyframes.scene().keyframeOfOldScene(last) : OptionalInt.empty();
        if (before.isEmpty()) {
            return next;
        }
        keyframes.unmapAfter(before.getAsInt());
        Reason.Frames mixed =
                new Reason.Frames(context.map().keyframe(before.getAsInt()).frame() + 1, frame.index());
        String message = "what was in view before " + mixed + " is not where it should be after that, so the poses"
                + " there may be wrong and a new map begins. Tracking went astray, or another scene took its place in"
                + " a dissolve or a wipe: leave those frames out, or map each shot alone with --frames";
        context.run().doubt(Reason.doubtful("scene-change", message).withFrames(mixed));
        return new Lost(context, keyframes, null);
    }

    /** Tries the searches, cheapest first. The last frame becomes a keyframe if wide-baseline matching needs it. */
    abstract Optional<Estimate> locate(FlowFrame frame);

    /** Gives a frame its pose, and makes it a keyframe if one is due. */
    abstract TrackerState accept(FlowFrame frame, Estimate estimate);

    /** Makes the last frame the keyframe that wide-baseline matching needs, and says whether that is a new one. */
    boolean promoteLastFrame() {
        int before = last.reference();
        last = keyframes.promote(last);
        boolean added = last.reference() != before;
        if (added) {
            context.report(last.pose());
        }
        return added;
    }
}
