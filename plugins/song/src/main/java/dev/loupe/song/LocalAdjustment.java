package dev.loupe.song;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.toolkit.WindowAdjustment;
import java.util.ArrayList;
import java.util.List;

/** Bundle adjustment of the cached frames and their points, held in place by older keyframes. */
final class LocalAdjustment {
    private static final int FIXED_KEYFRAMES = 6;
    private static final Loss LOSS = new Loss(Loss.Kind.HUBER, 0.7);

    private record Member(CachedFrame frame, int camera, int keyframePlace) {}

    private final MapStore store;
    private final List<Member> members = new ArrayList<>();
    private final RunContext.Job<WindowAdjustment.Solved> job;

    /** Starts the adjustment beside the caller. */
    LocalAdjustment(BundleCache cache, MapStore store, Optimizer optimizer, RunContext context, SongOptions options) {
        this.store = store;
        int keyframes =
                (int) cache.frames().stream().filter(CachedFrame::isKeyframe).count();
        Window window = store.window(cache.keyframe(), Math.max(1, keyframes), FIXED_KEYFRAMES);
        WindowAdjustment adjustment = new WindowAdjustment(store, window);
        for (CachedFrame frame : cache.frames()) {
            int place = window.placeOf(frame.pose().keyframe());
            if (!frame.isKeyframe() && place >= 0) {
                Pose cameraFromWindow = window.windowFromKeyframe(place)
                        .times(frame.pose().keyframeFromCamera())
                        .inverse();
                adjustment
                        .addFrame(cameraFromWindow, frame.features(), frame::landmarkAt, options.minInliers())
                        .ifPresent(camera -> members.add(new Member(frame, camera, place)));
            }
        }
        SolverSettings settings =
                SolverSettings.steps(options.steps()).withTolerance(1e-3).withLoss(LOSS);
        job = context.start("adjustFrames", () -> adjustment.solve(optimizer, settings, options.maxError()));
    }

    /** Waits for the result, and moves the map and the frames to it. */
    void apply() {
        WindowAdjustment.Solved solved = job.join();
        solved.applyTo(store);
        for (Member member : members) {
            Similarity windowFromKeyframe = solved.window().windowFromKeyframe(member.keyframePlace());
            Pose windowFromCamera = solved.cameraFromWindow(member.camera()).inverse();
            member.frame().moveTo(windowFromKeyframe.inverse().times(windowFromCamera));
            solved.outlyingFeatures(member.camera()).forEach(member.frame()::forget);
        }
    }
}
