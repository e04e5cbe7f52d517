package dev.loupe.flow;

import com.carrotsearch.hppc.FloatArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import dev.loupe.api.plugin.Trace;

/** Draws a frame's estimate into the trace. */
final class TrackDrawing {
    private TrackDrawing() {}

    /** {@code before} has the tracks as the last frame shows them. */
    static void draw(Estimate estimate, TrackTable before, Trace trace) {
        if (!trace.isOn()) {
            return;
        }
        TrackTable inliers = estimate.inliers();
        IntIntHashMap agreeing = inliers.rowsOfFeatures();
        TrackTable found = estimate.candidates().withoutMatches();
        TrackTable outliers = found.select(row -> !agreeing.containsKey(found.feature[row]));
        trace.points("inliers", pixels(inliers));
        trace.points("outliers", pixels(outliers));
        trace.points("matches", pixels(inliers.select(row -> inliers.matched[row])));
        trace.value("outliers", outliers.size());
        trace.value("tracks", found.size());
        trace.value("landmarks", estimate.landmarkCount());
        IntIntHashMap earlier = before.rowsOfFeatures();
        FloatArrayList steps = new FloatArrayList();
        for (int row = 0; row < found.size(); row++) {
            int start = earlier.getOrDefault(found.feature[row], -1);
            if (start >= 0) {
                steps.add((float) before.x[start], (float) before.y[start], (float) found.x[row], (float) found.y[row]);
            }
        }
        trace.lines("tracks", steps.toArray());
    }

    private static float[] pixels(TrackTable rows) {
        FloatArrayList pixels = new FloatArrayList();
        for (int row = 0; row < rows.size(); row++) {
            pixels.add((float) rows.x[row], (float) rows.y[row]);
        }
        return pixels.toArray();
    }
}
