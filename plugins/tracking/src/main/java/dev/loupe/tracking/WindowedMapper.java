package dev.loupe.tracking;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.Window;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.Mapper;
import dev.loupe.toolkit.WindowAdjustment;
import dev.loupe.toolkit.mapping.Covisibility;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

@Part(
        name = "windowed",
        doc =
                "At each keyframe, bundle adjustment of the nearest keyframes with those around them held fixed, beside the tracker.")
final class WindowedMapper implements Mapper {
    /** The fewest shared landmarks that are worth a link. */
    private static final int MIN_LINK_LANDMARKS = 30;

    record Options(
            @Option(value = "10", min = 1, max = 500, doc = "How many keyframes the adjustment moves.")
            int window,

            @Option(value = "10", min = 0, max = 500, doc = "How many fixed keyframes hold that window in place.")
            int rim,

            @Option(value = "5", min = 1, max = 200, doc = "The most steps of the adjustment.")
            int steps,

            @Option(
                    value = "1",
                    min = 0,
                    max = 20,
                    doc = "For how many frames the adjustment runs beside the tracker; 0 waits for it.")
            int lag,

            @Option(value = "huber", doc = "How the cost of a large error grows.")
            Loss.Kind loss,

            @Option(
                    value = "0.7",
                    min = 0.05,
                    max = 50,
                    doc = "The error, in pixels at a feature's scale, from which it counts for less.")
            double lossWidth,

            @Option(
                    value = "2",
                    min = 0.2,
                    max = 50,
                    doc = "The error, in pixels at a feature's scale, beyond which an observation is removed.")
            double maxError,

            @Option(value = "levenberg-marquardt", doc = "How steps are chosen.")
            SolverSettings.Method method,

            @Option(value = "true", doc = "Adjust orientations too, not only positions and points.")
            boolean rotations,

            @Option(value = "false", doc = "Also find, in turns, the radial distortion that the calibration has left.")
            boolean refineLens,

            @Option(
                    value = "1000000",
                    min = 1,
                    doc = "The number of turning windows after which the lens counts as known.")
            int lensWindows,

            @Option(
                    value = "0",
                    min = 0,
                    max = 1,
                    doc =
                            "The standard deviation of the calibration's k1, which holds back the first estimates; 0 for unknown.")
            double lensSigma,

            @Option(
                    value = "false",
                    doc = "Hold back the ranges of points with almost no parallax, for a tracker that maps them.")
            boolean steadyRanges) {}

    private final Options options;
    private final MapStore store;
    private final Optional<Optimizer> optimizer;
    private final RunContext context;
    private final Loss loss;
    private final @Nullable LensRefiner lens;
    private RunContext.@Nullable Job<WindowAdjustment.Solved> adjustment;
    private int framesWaited;

    @Inject
    WindowedMapper(
            Options options, MapStore store, Optional<Optimizer> optimizer, CameraModel camera, RunContext context) {
        this.options = options;
        this.store = store;
        this.optimizer = optimizer;
        this.context = context;
        loss = new Loss(options.loss(), options.lossWidth());
        boolean oneLens = LensBend.suits(camera);
        if (options.refineLens() && !oneLens) {
            context.warn("refineLens is off: a rig or a panorama has no single lens to refine");
        }
        lens = options.refineLens() && oneLens && optimizer.isPresent()
                ? new LensRefiner(store, optimizer.get(), context, loss, options.lensWindows(), options.lensSigma())
                : null;
    }

    @Override
    public void update(List<Keyframe> added) {
        framesWaited++;
        if (!added.isEmpty()) {
            settle();
            int newest = added.get(added.size() - 1).id();
            if (lens != null) {
                lens.update(newest);
            }
            Window window = store.window(newest, options.window(), options.rim());
            linkToEarlierVisit(window);
            optimizer.ifPresent(solver -> startAdjustment(window, solver));
            framesWaited = 0;
        }
        if (framesWaited >= options.lag()) {
            settle();
        }
    }

    /** Keeps an earlier pass over this ground near in the graph, so that windows go on reaching across a loop. */
    private void linkToEarlierVisit(Window window) {
        int newest = window.keyframe(0);
        Map<Integer, Integer> shared = Covisibility.of(store, newest);
        int best = 0;
        int mostShared = MIN_LINK_LANDMARKS - 1;
        for (int i = 1; i < window.keyframeCount(); i++) {
            int count = shared.getOrDefault(window.keyframe(i), 0);
            if (count > mostShared && window.keyframe(i) < newest - windowSize()) {
                best = i;
                mostShared = count;
            }
        }
        if (best > 0) {
            store.link(new Link(newest, window.keyframe(best), window.windowFromKeyframe(best), Link.Kind.COVISIBLE));
        }
    }

    private void startAdjustment(Window window, Optimizer solver) {
        WindowAdjustment problem = new WindowAdjustment(store, window);
        if (options.steadyRanges()) {
            problem.steadyRanges();
        }
        if (!options.rotations()) {
            problem.fixRotations();
        }
        SolverSettings settings = SolverSettings.steps(options.steps())
                .withMethod(options.method())
                .withTolerance(1e-3)
                .withLoss(loss);
        adjustment = context.start("adjust", () -> problem.solve(solver, settings, options.maxError()));
    }

    @Override
    public int windowSize() {
        return options.window() + options.rim();
    }

    @Override
    public void settle() {
        if (adjustment != null) {
            adjustment.join().applyTo(store);
            adjustment = null;
        }
    }
}
