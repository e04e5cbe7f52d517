package dev.loupe.api.verdict;

import dev.loupe.api.input.Frame;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import java.util.List;
import java.util.Optional;

/** Looks for one kind of fault in a finished result. It changes nothing. */
public interface ResultCheck {
    /** What a check may look at. Implemented by the runtime; it may gain methods. */
    interface Evidence {
        /** The result, with the reasons that are known before the checks. */
        RunResult result();

        /** The frames that this run has posed, in order, with their observations. A saved map has none. */
        List<FramePose> poses();

        /** Empty if no pictures were kept. */
        Optional<Frame> picture(int keyframe);
    }

    /**
     * The faults of the map as it stands. When a saved map is checked again, these give way to the new answer. So
     * report through {@link RunContext#doubt} what only {@link Evidence#poses} can show.
     */
    List<Reason> check(Evidence evidence);
}
