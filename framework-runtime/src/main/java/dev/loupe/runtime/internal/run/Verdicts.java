package dev.loupe.runtime.internal.run;

import dev.loupe.api.output.FrameStatus;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.ArrayList;
import java.util.List;

/** What a user should be told of a finished run. */
final class Verdicts {
    private Verdicts() {}

    static List<String> of(Ledger ledger, RunSetup setup) {
        List<String> verdicts = new ArrayList<>();
        if (ledger.hasOrientationsOnly()) {
            verdicts.add(
                    "there was no parallax, so only orientations were measured: the camera must move, not only stand or turn");
        }
        if (setup.settings().cameraHeight().isPresent()
                && setup.pipeline().slots().containsKey(ExtensionPoint.SCALE_CORRECTOR)
                && !ledger.isMetric()) {
            verdicts.add("the scaleCorrector found nothing to measure, such as a road ahead: the scale is arbitrary");
        }
        if (ledger.firstKeyframe() > 0
                && ledger.mapsBySize().stream().findFirst().orElse(0) >= ledger.firstKeyframe()) {
            verdicts.add("the saved map was not recognised, so the trajectory has a frame and scale of its own");
        }
        if (ledger.mapCount() > 1) {
            verdicts.add("tracking broke off, and the " + ledger.mapCount()
                    + " maps were never joined: each has its own frame"
                    + " and scale, and those after the largest are in trajectory-2.tum and so on");
        }
        if (ledger.mapCount() > 0 && ledger.count(FrameStatus.LOST) > 0) {
            verdicts.add("no pose could be measured for " + ledger.count(FrameStatus.LOST)
                    + " of the frames; frames.csv marks them lost");
        }
        if (ledger.count(FrameStatus.DROPPED) > 0) {
            verdicts.add("to keep up, " + ledger.count(FrameStatus.DROPPED)
                    + " of the frames were dropped; frames.csv marks them");
        }
        return verdicts;
    }
}
