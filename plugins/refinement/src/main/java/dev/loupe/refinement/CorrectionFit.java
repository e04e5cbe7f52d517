package dev.loupe.refinement;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.maps.WindowAdjustment;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Fits a {@link CameraCorrection} by variable projection. A sample of the map is adjusted once with each weight nudged, and the changes
 * of the residuals are the Jacobian. So any optimiser serves.
 */
record CorrectionFit(Work work) {
    private static final int MOST_KEYFRAMES = 100;
    private static final int MOST_LANDMARKS = 2000;
    private static final int MOST_OBSERVATIONS = 15_000;
    private static final int FEWEST_LANDMARKS = 200;
    private static final int FEWEST_VIEWS = 4;
    private static final double[] NUDGES = {0.02, 0.02, 0.002, 0.004};

    /** Under a wide loss the problem is nearly linear, so that two steps solve it. */
    private static final SolverSettings SETTINGS = SolverSettings.steps(2).withLoss(new Loss(Loss.Kind.HUBER, 2));

    /** Terms are kept only if they take this share off the cost. */
    private static final double LEAST_GAIN = 0.01;

    /** Distortion that is hardly measured bends the whole map, so the bend found while tracking is undone unless it takes off this share. */
    private static final double LEAST_GAIN_OF_BEND = 0.003;

    /** A camera that looks one way, ahead or down, cannot tell distortion from a drift of scale or a dome. In radians from its mean direction. */
    private static final double LEAST_LOOKING_AROUND = Math.toRadians(15);

    /** None for a rig, a panorama or a saved map's keyframes, which have no one lens or no known speed. */
    CameraCorrection run() {
        MapStore store = work.store();
        CameraModel camera = work.runCamera();
        List<FramePose> poses = work.recording().poses();
        boolean allFromThisRun = poses.stream()
                        .anyMatch(pose -> pose.keyframe() == 0
                                && pose.frame() == store.keyframe(0).frame())
                && IntStream.range(1, store.keyframeCount())
                        .allMatch(id -> store.keyframe(id).frame()
                                > store.keyframe(id - 1).frame());
        if (!work.options().correctCamera() || !allFromThisRun || !LensBend.suits(camera)) {
            return CameraCorrection.none(camera);
        }
        CameraCorrection start =
                new CameraCorrection(new double[CameraCorrection.TERMS], camera, Velocity.of(poses, store));
        Window sample = sample(poses.get(poses.size() / 2).keyframe());
        if (sample.landmarkCount() < FEWEST_LANDMARKS) {
            return start;
        }
        return start.with(choose(linearise(sample, start), looksAround(sample)));
    }

    private static boolean looksAround(Window window) {
        return IntStream.range(0, window.keyframeCount())
                        .mapToObj(i -> window.windowFromKeyframe(i).rotation().apply(new Vec3(0, 0, 1)))
                        .reduce(Vec3.ZERO, Vec3::plus)
                        .norm()
                < Math.cos(LEAST_LOOKING_AROUND) * window.keyframeCount();
    }

    private double[] choose(LinearModel model, boolean looksAround) {
        LinearModel.Fit plain = model.fit(new double[CameraCorrection.TERMS], 0);
        int shutterTerms =
                model.fit(plain.values(), CameraCorrection.SHUTTER_TERMS).beats(plain, LEAST_GAIN)
                        ? CameraCorrection.SHUTTER_TERMS
                        : 0;
        LinearModel.Fit bent = model.fit(plain.values(), shutterTerms);
        LinearModel.Fit full = model.fit(bent.values(), CameraCorrection.TERMS);
        double bend = work.store().lensBend().coefficient();
        double[] unbent = bent.values().clone();
        unbent[CameraCorrection.CUBIC] = bend;

        if (looksAround && full.beats(bent, LEAST_GAIN)) {
            return full.values();
        }
        if (bend != 0 && !bent.beats(model.fit(unbent, shutterTerms), LEAST_GAIN_OF_BEND)) {
            work.store().bendLens(new LensBend(-bend));
        }
        return bent.values();
    }

    private LinearModel linearise(Window sample, CameraCorrection start) {
        Window solved = start(sample, start).join().window();
        RunContext.Job<WindowAdjustment.Solved> plain = start(solved, start);
        List<RunContext.Job<WindowAdjustment.Solved>> nudged = IntStream.range(0, CameraCorrection.TERMS)
                .mapToObj(term -> {
                    double[] weights = start.weights().clone();
                    weights[term] += NUDGES[term];
                    return start(solved, start.with(weights));
                })
                .toList();
        List<Vec3> residuals = plain.join().residuals();
        return new LinearModel(
                residuals,
                IntStream.range(0, nudged.size())
                        .mapToObj(term -> {
                            List<Vec3> changed = nudged.get(term).join().residuals();
                            return IntStream.range(0, residuals.size())
                                    .mapToObj(o -> changed.get(o)
                                            .minus(residuals.get(o))
                                            .times(1 / NUDGES[term]))
                                    .toList();
                        })
                        .toList());
    }

    private RunContext.Job<WindowAdjustment.Solved> start(Window window, CameraCorrection correction) {
        WindowAdjustment adjustment = new WindowAdjustment(work.store(), window, correction);
        return work.context()
                .start("refineCamera", () -> adjustment.solve(work.optimizer(), SETTINGS, Double.POSITIVE_INFINITY));
    }

    private Window sample(int keyframe) {
        Window whole = work.store().window(keyframe, MOST_KEYFRAMES, 0);
        IntUnaryOperator views = i -> work.store().observationCount(whole.landmark(i));
        int[] seen = IntStream.range(0, whole.landmarkCount())
                .filter(i -> views.applyAsInt(i) >= FEWEST_VIEWS)
                .toArray();
        int count = Math.min(Math.min(seen.length, MOST_LANDMARKS), (int)
                (MOST_OBSERVATIONS / Arrays.stream(seen).map(views).average().orElse(1)));
        int[] landmarks = new int[count];
        double[] points = new double[3 * count];
        for (int n = 0; n < count; n++) {
            int i = seen[(int) ((long) n * seen.length / count)];
            landmarks[n] = whole.landmark(i);
            whole.point(i).store(points, n);
        }
        return new Window(
                whole.revision(),
                IntStream.range(0, whole.keyframeCount()).map(whole::keyframe).toArray(),
                whole.coreSize(),
                IntStream.range(0, whole.keyframeCount())
                        .mapToObj(whole::windowFromKeyframe)
                        .toList(),
                landmarks,
                points);
    }
}
