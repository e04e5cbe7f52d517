package dev.loupe.flow;

import java.util.Optional;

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
        return found.isPresent() ? accept(frame, found.get()) : new Lost(context, keyframes, this).recover(frame);
    }

    /** Tries the searches, cheapest first. The last frame becomes a keyframe if wide-baseline matching needs it. */
    abstract Optional<Estimate> locate(FlowFrame frame);

    /** Moves on to a frame that {@link #locate} has found. */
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
