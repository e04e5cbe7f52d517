package dev.loupe.runtime.internal.run;

import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** What a user should be told of a finished run. */
final class Verdicts {
    private Verdicts() {}

    static List<String> of(FrameLog frameLog, RunSetup setup, Map<Integer, MetricScale> scales) {
        Predicate<Integer> onEarth =
                map -> scales.containsKey(map) && scales.get(map).origin().isPresent();
        List<String> verdicts = new ArrayList<>();
        if (frameLog.hasOrientationsOnly()) {
            verdicts.add(
                    "there was no parallax, so only orientations were measured: the camera must move, not only stand or turn");
        }
        if (setup.settings().cameraHeight().isPresent()
                && setup.pipeline().slots().containsKey(ExtensionPoint.SCALE_CORRECTOR)
                && !frameLog.isMetric()) {
            verdicts.add("the scaleCorrector found nothing to measure, such as a road ahead: the scale is arbitrary");
        }
        if (frameLog.firstKeyframe() > 0
                && frameLog.mapsBySize().stream().findFirst().orElse(0) >= frameLog.firstKeyframe()) {
            verdicts.add("the saved map was not recognised, so the trajectory has a frame and scale of its own");
        }
        if (frameLog.mapCount() > 1) {
            verdicts.add("tracking broke off, and the " + frameLog.mapCount() + " maps were never joined: "
                    + (frameLog.mapsBySize().stream().allMatch(onEarth)
                            ? "only GPS puts them in one frame"
                            : "each has its own frame and scale")
                    + ", and those after the largest are in trajectory-2.tum and so on");
        }
        if (frameLog.mapCount() > 0 && frameLog.count(FrameStatus.LOST) > 0) {
            verdicts.add("no pose could be measured for " + frameLog.count(FrameStatus.LOST)
                    + " of the frames; frames.csv marks them lost");
        }
        if (frameLog.count(FrameStatus.DROPPED) > 0) {
            verdicts.add("to keep up, " + frameLog.count(FrameStatus.DROPPED)
                    + " of the frames were dropped; frames.csv marks them");
        }
        return verdicts;
    }
}
