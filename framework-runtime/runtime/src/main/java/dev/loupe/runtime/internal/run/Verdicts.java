package dev.loupe.runtime.internal.run;

import dev.loupe.api.map.MapView;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.ArrayList;
import java.util.List;

/** What a user should be told of a finished result. */
final class Verdicts {
    private Verdicts() {}

    static List<String> of(FrameTable table, RunState state) {
        MapView map = state.map();
        boolean allOnEarth = table.maps().stream()
                .allMatch(
                        first -> map.scaleOf(first).flatMap(MetricScale::origin).isPresent());
        String frames = allOnEarth ? "only GPS puts them in one frame" : "each has its own frame and scale";
        if (state.frameLog().size() > 0 || state.setup().start().isEmpty()) {
            return ofTracking(table, state, frames);
        }
        if (table.maps().size() < 2) {
            return List.of();
        }
        String why = state.isCutShort()
                ? "the search for shared places was cut short"
                : "no place was found that they share";
        return List.of("the result has " + table.maps().size() + " maps that stay apart, since " + why + ": " + frames);
    }

    private static List<String> ofTracking(FrameTable table, RunState state, String frames) {
        RunSetup setup = state.setup();
        List<Integer> maps = table.maps();
        List<String> verdicts = new ArrayList<>();
        if (count(table, FrameStatus.ROTATION) > 0 && count(table, FrameStatus.TRACKED) == 0) {
            verdicts.add("there was no parallax, so only orientations were measured:"
                    + " the camera must move, not only stand or turn");
        }
        if (setup.settings().cameraHeight().isPresent()
                && setup.pipeline().slots().containsKey(ExtensionPoint.SCALE_CORRECTOR)
                && (maps.isEmpty() || !state.map().isMetric(maps.get(0)))) {
            verdicts.add("the scaleCorrector found nothing to measure, such as a road ahead: the scale is arbitrary");
        }
        if (table.firstKeyframe() > 0 && !maps.isEmpty() && maps.get(0) >= table.firstKeyframe()) {
            verdicts.add("the saved map was not recognised, so the trajectory has a frame and scale of its own");
        }
        if (maps.size() > 1) {
            verdicts.add("tracking broke off, and the " + maps.size() + " maps were never joined: " + frames
                    + ", and those after the largest are in trajectory-2.tum and so on");
        }
        if (!maps.isEmpty() && count(table, FrameStatus.LOST) > 0) {
            verdicts.add("no pose could be measured for " + count(table, FrameStatus.LOST)
                    + " of the frames; frames.csv marks them lost");
        }
        if (count(table, FrameStatus.DROPPED) > 0) {
            verdicts.add("to keep up, " + count(table, FrameStatus.DROPPED)
                    + " of the frames were dropped; frames.csv marks them");
        }
        return verdicts;
    }

    private static long count(FrameTable table, FrameStatus status) {
        return table.frames().stream().filter(frame -> frame.status() == status).count();
    }
}
