package dev.loupe.sensors;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.PositionPrior;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.telemetry.GpsFix;
import dev.loupe.toolkit.WindowAdjustment;
import dev.loupe.toolkit.loop.MapGraph;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Deforms a map that lies roughly on its fixes towards them: first as a pose graph, then with its landmarks. */
record DriftRemoval(MapFrame frame, Optimizer optimizer, List<GpsFix> fixes, double assumed) {
    /** Multiples of the usual drift. A larger one is tried only while the fixes lie too far off. */
    private static final double[] DRIFT_FACTORS = {1, 4, 16, 64};

    private static final int ROUNDS = 3;
    private static final double RESIDUAL_QUANTILE = 0.9;

    /** A receiver's own noise keeps that quantile well below this. */
    private static final double MAX_QUANTILE_IN_SIGMAS = 3;

    private static final int ADJUSTMENT_STEPS = 3;

    /** A keyframe that shares fewer with others would follow its fix anywhere, so the adjustment leaves it. */
    private static final int MIN_SHARED_LANDMARKS = 10;

    /** The outliers are gone already, and a deformed map must lose no observation. */
    private static final double MAX_ERROR_IN_SIGMAS = 1000;

    void run() {
        Map<Integer, Similarity> best = Map.of();
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < DRIFT_FACTORS.length && least > MAX_QUANTILE_IN_SIGMAS * assumed; i++) {
            Map<Integer, Similarity> poses = Map.of();
            for (int round = 0; round < ROUNDS; round++) {
                poses = MapGraph.deformedTowards(
                        frame.store(), frame.map(), optimizer, anchors(poses), DRIFT_FACTORS[i]);
            }
            double error = residuals(poses).quantile(RESIDUAL_QUANTILE);
            if (error < 0.85 * least) {
                best = poses;
                least = error;
            }
        }
        frame.store().reposition(best);
        if (optimizer.usesPositionPriors() && frame.recording().proceed("adjusting with GPS", 0)) {
            adjust(anchors(best));
        }
    }

    private Similarity pose(GpsFix fix, Map<Integer, Similarity> moved) {
        return moved.getOrDefault(fix.keyframe(), frame.store().worldFromKeyframe(fix.keyframe()));
    }

    private GpsResiduals residuals(Map<Integer, Similarity> moved) {
        return new GpsResiduals(
                fixes, i -> pose(fixes.get(i), moved).apply(fixes.get(i).cameraInKeyframe()), assumed);
    }

    /** Each fix, carried over to its keyframe and weighted by how well it fits some poses. */
    private List<MapGraph.Anchor> anchors(Map<Integer, Similarity> moved) {
        GpsResiduals residuals = residuals(moved);
        double step = Signal.usualStep(fixes.stream().mapToDouble(GpsFix::time).toArray());
        double across = residuals.horizontal().withoutDrift(assumed).independentSigma(step);
        double up = residuals.vertical().withoutDrift(2 * assumed).independentSigma(step);
        boolean hasAltitudes = residuals.hasAltitudes();
        List<MapGraph.Anchor> anchors = new ArrayList<>();
        for (int i = 0; i < fixes.size(); i++) {
            GpsFix fix = fixes.get(i);
            Similarity pose = pose(fix, moved);
            Vec3 place =
                    fix.position().minus(pose.apply(fix.cameraInKeyframe())).plus(pose.translation());
            double height = place.isFinite() ? place.z() : pose.translation().z();
            anchors.add(new MapGraph.Anchor(
                    fix.keyframe(),
                    new Vec3(place.x(), place.y(), height),
                    across / Math.sqrt(residuals.weight(i)),
                    hasAltitudes ? up / Math.sqrt(residuals.verticalWeight(i)) : up));
        }
        return anchors;
    }

    private void adjust(List<MapGraph.Anchor> anchors) {
        MapStore store = frame.store();
        Window whole = store.window(frame.map(), store.keyframeCount(), 0);
        // A firewall parts the landmarks, and the pieces would come apart.
        if (whole.coreSize() < store.members(frame.map()).length) {
            return;
        }

        Similarity windowFromWorld = store.worldFromKeyframe(frame.map()).inverse();
        List<PositionPrior> priors = new ArrayList<>();
        for (MapGraph.Anchor anchor : anchors) {
            long shared = frame.landmarksOf(anchor.keyframe())
                    .filter(id -> store.observationCount(id) > 1)
                    .count();
            for (Vec3 axis : Preintegration.AXES) {
                double sigma = axis.z() == 0 ? anchor.horizontalSigma() : anchor.verticalSigma();
                if (shared >= MIN_SHARED_LANDMARKS && Double.isFinite(sigma)) {
                    priors.add(new PositionPrior(
                            whole.placeOf(anchor.keyframe()),
                            windowFromWorld.apply(anchor.position()),
                            windowFromWorld.rotation().apply(axis),
                            windowFromWorld.scale() * sigma));
                }
            }
        }
        WindowAdjustment adjustment = new WindowAdjustment(store, whole, priors);
        adjustment.steadyRanges();
        SolverSettings settings = SolverSettings.steps(ADJUSTMENT_STEPS)
                .withMethod(SolverSettings.Method.DOG_LEG)
                .withTolerance(5e-4)
                .withLoss(new Loss(Loss.Kind.CAUCHY, 0.5));
        adjustment.solve(optimizer, settings, MAX_ERROR_IN_SIGMAS).applyTo(store);
    }
}
