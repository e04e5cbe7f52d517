package dev.loupe.runtime;

import dev.loupe.api.plugin.Trace;
import java.util.Map;

/**
 * What the parts did in one frame, as they have told the {@link Trace}. Each map is by name, in the order of the names.
 *
 * @param numbers the counters and the series
 * @param partMilliseconds by slot, of the calls that ended during the frame or in its preparation
 */
public record FrameTrace(
        Map<String, Double> numbers,
        Map<String, String> notes,
        Map<String, float[]> points,
        Map<String, float[]> lines,
        Map<String, Double> partMilliseconds) {}
