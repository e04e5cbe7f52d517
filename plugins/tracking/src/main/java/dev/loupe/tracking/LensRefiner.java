package dev.loupe.tracking;

import dev.loupe.api.camera.LensBend;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.Window;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.maps.WindowAdjustment;
import org.jspecify.annotations.Nullable;

/**
 * Finds the radial distortion that a calibration has left. A few pixels of it at the image's edge change one camera's
 * scale by a tenth in every sharp turn, and only turns reveal it.
 *
 * <p>A window is adjusted under three bends; the parabola through their costs gives the best bend and its weight. So
 * any optimiser serves.
 */
final class LensRefiner {
    private static final int KEYFRAMES = 10;
    private static final double LEAST_TURN = Math.toRadians(8);
    private static final double PROBE = 0.005;
    /** A smaller change is not worth making, and a larger one at once would upset the tracker. */
    private static final double SMALLEST_CHANGE = 0.001;

    private static final double LARGEST_CHANGE = 0.005;
    private static final double LIMIT = 0.05;
    private static final int LAG_KEYFRAMES = 2;

    private record Pending(double bend, RunContext.Job<double[]> costs) {}

    private final MapStore store;
    private final Optimizer optimizer;
    private final RunContext context;
    private final SolverSettings settings;
    private @Nullable Pending pending;
    private int windowsLeft;
    private int lastProbed;
    private double weight;
    private double weightedBends;

    LensRefiner(MapStore store, Optimizer optimizer, RunContext context, Loss loss, int windows) {
        windowsLeft = windows;
        this.store = store;
        this.optimizer = optimizer;
        this.context = context;
        settings = SolverSettings.steps(8).withTolerance(1e-4).withLoss(loss);
    }

    /** Called for each new keyframe, while no other adjustment is under way. */
    void update(int keyframe) {
        if (pending != null && keyframe >= lastProbed + LAG_KEYFRAMES) {
            weigh(pending.bend(), pending.costs().join());
            pending = null;
        }
        if (windowsLeft == 0 || keyframe < lastProbed + KEYFRAMES / 2) {
            return;
        }
        // With a rim the window would be held to the bend under which that rim was placed.
        Window window = store.window(keyframe, KEYFRAMES, 0);
        if (window.coreSize() == KEYFRAMES
                && window.windowFromKeyframe(KEYFRAMES - 1).rotation().angle() >= LEAST_TURN) {
            WindowAdjustment adjustment = new WindowAdjustment(store, window);
            pending = new Pending(
                    store.lensBend().coefficient(),
                    context.start("lens", () -> adjustment.costsUnder(optimizer, settings, -PROBE, 0, PROBE)));
            lastProbed = keyframe;
            windowsLeft--;
        }
    }

    private void weigh(double bend, double[] costs) {
        double curvature = costs[0] - 2 * costs[1] + costs[2];
        if (!(curvature > 0)) {
            return;
        }
        weight += curvature;
        weightedBends += curvature * bend + PROBE * (costs[0] - costs[2]) / 2;
        double change = Math.max(-LIMIT, Math.min(LIMIT, weightedBends / weight))
                - store.lensBend().coefficient();
        if (Math.abs(change) >= SMALLEST_CHANGE) {
            store.bendLens(new LensBend(Math.max(-LARGEST_CHANGE, Math.min(LARGEST_CHANGE, change))));
        }
    }
}
