package dev.loupe.api.output;

import dev.loupe.api.map.MapView;
import dev.loupe.api.slam.Loop;
import java.util.List;
import java.util.Map;

/** What a run produced. Implemented by the runtime; it may gain methods. */
public interface RunResult {
    /** Every frame that was read, in order. */
    List<FrameResult> frames();

    MapView map();

    /** Each map's oldest keyframe, in the order of {@link FrameResult#map}. */
    List<Integer> maps();

    List<Loop> loops();

    /** Whether the largest map's unit is the metre. */
    boolean isMetric();

    /** The seconds spent in each stage, in the frame loop's order. Stages on different threads overlap. */
    Map<String, Double> stageSeconds();

    List<String> warnings();

    /** How many frames have a pose, in any map. */
    default int trackedCount() {
        return (int) frames().stream().filter(frame -> frame.map() > 0).count();
    }
}
