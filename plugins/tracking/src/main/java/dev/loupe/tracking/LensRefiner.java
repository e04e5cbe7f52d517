package dev.loupe.tracking;

import dev.loupe.api.camera.LensBend;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.Window;
import dev.loupe.api.optimize.Intrinsics;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.toolkit.calibration.IntrinsicsFit;
import dev.loupe.toolkit.calibration.MapSample;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the radial distortion that a calibration has left. A few pixels of it at the image's edge change one camera's
 * scale by a tenth in every sharp turn, and only turns reveal it. Each turning window gives a weighted estimate.
 */
final class LensRefiner {
    private static final int WINDOW_KEYFRAMES = 10;
    private static final double MIN_TURN_RADIANS = Math.toRadians(8);

    /** A smaller change is not worth making, and a larger one at once would upset the tracker. */
    private static final double MIN_K1_STEP = 0.001;

    private static final double MAX_K1_STEP = 0.005;
    private static final double MAX_K1 = 0.05;
    private static final int LAG_KEYFRAMES = 2;

    private record Pending(double distortion, RunContext.Job<Intrinsics> change) {}

    private final MapStore store;
    private final RunContext context;
    private final IntrinsicsFit fit;
    private @Nullable Pending pending;
    private int windowsLeft;
    private int lastProbed;
    private double weight;
    private double weightedDistortions;

    /** With a {@code priorSigma}, the calibration counts as one more estimate, of no distortion. */
    LensRefiner(MapStore store, Optimizer optimizer, RunContext context, Loss loss, int windows, double priorSigma) {
        windowsLeft = windows;
        weight = priorSigma > 0 ? Math.pow(priorSigma, -2) : 0;
        this.store = store;
        this.context = context;
        fit = new IntrinsicsFit(
                optimizer,
                SolverSettings.steps(10).withTolerance(1e-4).withLoss(loss),
                (set, values) -> {
                    LensBend distortion = new LensBend(values[0]);
                    return (keyframe, feature, range) -> new IntrinsicsFit.Ray(
                            distortion.apply(keyframe.features().bearing(feature)),
                            keyframe.features().sigma(feature));
                },
                List.of(new Intrinsics(new double[1], new double[] {1})));
    }

    /** Called for each new keyframe, while no other adjustment is under way. */
    void update(int keyframe) {
        if (pending != null && keyframe >= lastProbed + LAG_KEYFRAMES) {
            weigh(pending.distortion(), pending.change().join());
            pending = null;
        }
        if (windowsLeft == 0 || keyframe < lastProbed + WINDOW_KEYFRAMES / 2) {
            return;
        }
        // With fixed keyframes the window would be held to the distortion under which they were placed.
        Window window = store.window(keyframe, WINDOW_KEYFRAMES, 0);
        if (window.coreSize() == WINDOW_KEYFRAMES
                && window.windowFromKeyframe(WINDOW_KEYFRAMES - 1).rotation().angle() >= MIN_TURN_RADIANS) {
            MapSample sample = MapSample.of(store, List.of(window), 3, Integer.MAX_VALUE);
            pending = new Pending(
                    store.lensBend().coefficient(),
                    context.start("lens", () -> fit.solve(sample).intrinsics().get(0)));
            lastProbed = keyframe;
            windowsLeft--;
        }
    }

    private void weigh(double distortion, Intrinsics found) {
        double certainty = Math.pow(found.sigma(0), -2);
        weight += certainty;
        weightedDistortions += certainty * (distortion + found.value(0));
        double change = Math.max(-MAX_K1, Math.min(MAX_K1, weightedDistortions / weight))
                - store.lensBend().coefficient();
        if (Math.abs(change) >= MIN_K1_STEP) {
            store.bendLens(new LensBend(Math.max(-MAX_K1_STEP, Math.min(MAX_K1_STEP, change))));
        }
    }
}
