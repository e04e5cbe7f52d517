package dev.loupe.checks;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.verdict.Reason;
import dev.loupe.api.verdict.ResultCheck;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/** A camera needs time to stop and to start. Where a held position borders on full speed, it probably moved on. */
@Part(name = "stops", doc = "Doubts frames whose position was held, not measured, while the camera was moving fast.")
record StopCheck(Options options) implements ResultCheck {
    /** Within so many frames a camera may really have come to rest. */
    private static final int BRAKING_FRAMES = 5;

    record Options(
            @Option(
                    value = "2",
                    min = 0,
                    max = 100,
                    doc = "The longest way that held frames may have missed, in percent of the path's extent.")
            double maxMissed) {}

    @Inject
    StopCheck {}

    @Override
    public List<Reason> check(Evidence evidence) {
        LargestMap largest = new LargestMap(evidence.result());
        return largest.reasonsInFrames(frames -> stops(frames, options.maxMissed() / 100 * largest.extent()));
    }

    static List<Reason> stops(List<FrameResult> frames, double maxMissed) {
        List<Reason> reasons = new ArrayList<>();
        int first = 0;
        for (int end = 0; end <= frames.size(); end++) {
            if (end == frames.size() || frames.get(end).status() != FrameStatus.ROTATION) {
                double speed = DoubleStream.of(speed(frames, first - 2), speed(frames, end))
                        .filter(Double::isFinite)
                        .min()
                        .orElse(0);
                if (speed * Math.min(end - first, BRAKING_FRAMES) > maxMissed) {
                    // A map's first frame is the origin, so it is as far off as those that share its position.
                    reasons.add(held(frames.get(first == 1 ? 0 : first), frames.get(end - 1)));
                }
                first = end + 1;
            }
        }
        return reasons;
    }

    /** From one frame to the next; NaN unless both positions were measured. */
    private static double speed(List<FrameResult> frames, int from) {
        if (from < 0 || from + 1 >= frames.size()) {
            return Double.NaN;
        }
        FrameResult a = frames.get(from);
        FrameResult b = frames.get(from + 1);
        return a.status() == FrameStatus.TRACKED && b.status() == FrameStatus.TRACKED
                ? centre(a).distanceTo(centre(b)) / (b.index() - a.index())
                : Double.NaN;
    }

    private static Vec3 centre(FrameResult frame) {
        return frame.worldFromCamera().orElseThrow().translation();
    }

    private static Reason held(FrameResult first, FrameResult last) {
        Reason.Frames frames = new Reason.Frames(first.index(), last.index());
        return Reason.doubtful(
                        "position-held",
                        "no position was measured for " + frames + ", so the path stands still there, though the camera"
                                + " moves fast beside that stretch. The pictures show too little depth or overlap too"
                                + " little: leave those frames out with --frames, or use more frames of the footage")
                .withFrames(frames);
    }
}
