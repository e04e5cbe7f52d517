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
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Deforms a map that lies roughly on its fixes towards them: first as a pose graph, then with its landmarks. */
record DriftRemoval(MapFrame frame, Optimizer optimizer, List<GpsFix> fixes, double assumed) {
    /** The map may have drifted so many times more than usual. A larger figure is tried only while the fixes lie too far off. */
    private static final double[] DRIFTS = {1, 4, 16, 64};

    private static final int ROUNDS = 3;
    private static final double SHARE = 0.9;

    /** That share of a receiver's fixes lie within so many of its sigmas, with room to spare. */
    private static final double FAR = 3;

    private static final int STEPS = 3;

    /** In sigmas. The outliers are gone already, and a deformed map must lose no observation. */
    private static final double MAX_ERROR = 1000;

    void run() {
        Map<Integer, Similarity> best = deformed(DRIFTS[0]);
        for (int i = 1; i < DRIFTS.length && residuals(best).quantile(SHARE) > FAR * assumed; i++) {
            Map<Integer, Similarity> looser = deformed(DRIFTS[i]);
            best = residuals(looser).quantile(SHARE) < 0.85 * residuals(best).quantile(SHARE) ? looser : best;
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
        return IntStream.range(0, fixes.size())
                .mapToObj(i -> {
                    GpsFix fix = fixes.get(i);
                    Similarity pose = pose(fix, moved);
                    Vec3 place = fix.position()
                            .minus(pose.apply(fix.cameraInKeyframe()))
                            .plus(pose.translation());
                    return new MapGraph.Anchor(
                            fix.keyframe(),
                            place.isFinite()
                                    ? place
                                    : new Vec3(
                                            place.x(),
                                            place.y(),
                                            pose.translation().z()),
                            across / Math.sqrt(residuals.weight(i)),
                            hasAltitudes ? up / Math.sqrt(residuals.verticalWeight(i)) : up);
                })
                .toList();
    }

    private void adjust(List<MapGraph.Anchor> anchors) {
        MapStore store = frame.store();
        Window whole = store.window(frame.map(), store.keyframeCount(), 0);
        // A firewall parts the landmarks, and the pieces would come apart.
        if (whole.coreSize() < frame.keyframes().length) {
            return;
        }

        Similarity windowFromWorld = store.worldFromKeyframe(frame.map()).inverse();
        List<PositionPrior> priors = anchors.stream()
                .flatMap(anchor -> Stream.of(new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, 1))
                        .filter(axis -> axis.z() == 0 || Double.isFinite(anchor.verticalSigma()))
                        .map(axis -> new PositionPrior(
                                whole.placeOf(anchor.keyframe()),
                                windowFromWorld.apply(anchor.position()),
                                windowFromWorld.rotation().apply(axis),
                                windowFromWorld.scale()
                                        * (axis.z() == 0 ? anchor.horizontalSigma() : anchor.verticalSigma()))))
                .toList();
        WindowAdjustment adjustment = new WindowAdjustment(store, whole, priors);
        adjustment.steadyRanges();
        adjustment
                .solve(
                        optimizer,
                        SolverSettings.steps(STEPS)
                                .withMethod(SolverSettings.Method.DOG_LEG)
                                .withTolerance(5e-4)
                                .withLoss(new Loss(Loss.Kind.CAUCHY, 0.5)),
                        MAX_ERROR)
                .applyTo(store);
    }
}
