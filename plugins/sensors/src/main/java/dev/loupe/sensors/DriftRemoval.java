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

    /** The outliers are gone already, and a deformed map must lose no observation. */
    private static final double MAX_ERROR_IN_SIGMAS = 1000;

    void run() {
        Map<Integer, Similarity> best = deformed(DRIFT_FACTORS[0]);
        for (int i = 1;
                i < DRIFT_FACTORS.length
                        && residuals(best).quantile(RESIDUAL_QUANTILE) > MAX_QUANTILE_IN_SIGMAS * assumed;
                i++) {
            Map<Integer, Similarity> looser = deformed(DRIFT_FACTORS[i]);
            best = residuals(looser).quantile(RESIDUAL_QUANTILE)
                            < 0.85 * residuals(best).quantile(RESIDUAL_QUANTILE)
                    ? looser
                    : best;
        }
        frame.store().reposition(best);
        if (optimizer.usesPositionPriors() && frame.recording().proceed("adjusting with GPS", 0)) {
            adjust(anchors(best));
        }
    }

    private Map<Integer, Similarity> deformed(double drift) {
        Map<Integer, Similarity> poses = Map.of();
        for (int round = 0; round < ROUNDS; round++) {
            poses = MapGraph.deformedTowards(frame.store(), frame.map(), optimizer, anchors(poses), drift);
        }
        return poses;
    }

    private Similarity pose(GpsFix fix, Map<Integer, Similarity> moved) {
        return moved.getOrDefault(fix.keyframe(), frame.store().worldFromKeyframe(fix.keyframe()));
    }

    private GpsResiduals residuals(Map<Integer, Similarity> moved) {
        return new GpsResiduals(fixes, fix -> pose(fix, moved).apply(fix.cameraInKeyframe()));
    }

    /** Each fix, carried over to its keyframe and weighted by how well it fits some poses. */
    private List<MapGraph.Anchor> anchors(Map<Integer, Similarity> moved) {
        GpsResiduals residuals = residuals(moved);
        double step = Times.usualStep(residuals.times());
        double across = residuals.horizontalNoise(assumed).withoutDrift(assumed).independentSigma(step);
        double up = residuals.verticalNoise(assumed).withoutDrift(2 * assumed).independentSigma(step);
        boolean hasAltitudes = Double.isFinite(residuals.rms(2));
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
        if (whole.coreSize() < frame.keyframes().length) {
            return;
        }

        Similarity windowFromWorld = store.worldFromKeyframe(frame.map()).inverse();
        List<PositionPrior> priors = new ArrayList<>();
        for (MapGraph.Anchor anchor : anchors) {
            for (Vec3 axis : Preintegration.AXES) {
                double sigma = axis.z() == 0 ? anchor.horizontalSigma() : anchor.verticalSigma();
                if (axis.z() == 0 || Double.isFinite(sigma)) {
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
        adjustment
                .solve(
                        optimizer,
                        SolverSettings.steps(ADJUSTMENT_STEPS)
                                .withMethod(SolverSettings.Method.DOG_LEG)
                                .withTolerance(5e-4)
                                .withLoss(new Loss(Loss.Kind.CAUCHY, 0.5)),
                        MAX_ERROR_IN_SIGMAS)
                .applyTo(store);
    }
}
