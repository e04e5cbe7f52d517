package dev.loupe.api.output;

import java.util.List;

/** One of the recordings of a merged result. Implemented by the runtime; it may gain methods. */
public interface RecordingResult {
    /** Its input's name; or its map's, if that does not know it. */
    String name();

    /** Its part of the result's frames. */
    List<FrameResult> frames();

    boolean hasKeyframe(int keyframe);
}
