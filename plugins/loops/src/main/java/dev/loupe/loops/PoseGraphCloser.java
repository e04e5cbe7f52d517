package dev.loupe.loops;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.DefaultPart;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopCloser;
import dev.loupe.api.slam.LoopVerifier;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.toolkit.WindowAdjustment;
import dev.loupe.toolkit.loop.LoopFusion;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Links a verified loop at once, then relaxes the whole map. */
@Part(
        name = "pose-graph",
        doc =
                "Links a verified loop at once, joins maps, and spreads the error and scale drift by a Sim(3) pose graph.",
        offers = Capability.FALLBACK)
final class PoseGraphCloser implements LoopCloser {

    private static final Loss FULL_LOSS = new Loss(Loss.Kind.HUBER, 0.7);
    private static final double FULL_MAX_ERROR_SIGMAS = 3;

    /** With one thread a job runs only when it is joined, so it is not waited for beyond this. */
    private static final int MAX_WAIT_KEYFRAMES = 15;

    /** A solution from the background would undo a larger relative correction of the scale. */
    private static final double MAX_SCALE_CHANGE = 0.05;

    /** A loop whose pose graph is being solved beside the frame loop. The map stays as it is until then. */
    private record BackgroundLoop(Revisit revisit, double scale, RunContext.Job<Map<Integer, Similarity>> poses) {}

    record Options(
            RevisitFinder.Options finding,

            @Option(
                    value = "30",
                    min = 1,
                    max = 10_000,
                    doc = "How many of the nearest keyframes count as neighbours, and not as a loop.")
            int neighbours,

            @Option(value = "30", min = 1, max = 1000, doc = "The most steps of the pose graph.")
            int steps,

            @Option(
                    value = "0",
                    min = 0,
                    max = 1000,
                    doc =
                            "Steps of a full bundle adjustment, at the end, of each map that saw a place again and is not metric; 0 is none.")
            int fullAdjustment) {}

    private final Options options;
    private final MapStore store;
    private final Optimizer optimizer;
    private final RevisitFinder finder;
    private final RunContext context;
    private final LoopFusion fusion;
    private @Nullable BackgroundLoop solving;
    private volatile boolean solved;

    @Inject
    PoseGraphCloser(
            Options options,
            MapStore store,
            @DefaultPart("pnp") LoopVerifier verifier,
            Optimizer optimizer,
            RunContext context) {
        this.options = options;
        this.context = context;
        this.store = store;
        this.optimizer = optimizer;
        fusion = new LoopFusion(store, optimizer, options.steps());
        finder = new RevisitFinder(store, verifier, options.finding(), options.neighbours());
    }

    @Override
    public IntPredicate eligible(Keyframe keyframe) {
        return finder.eligible(keyframe);
    }

    @Override
    public Optional<Loop> close(Keyframe keyframe, List<LoopCandidate> candidates) {
        if (solving != null) {
            boolean due = solved || keyframe.id() > solving.revisit.keyframe() + MAX_WAIT_KEYFRAMES;
            return due ? closePending() : Optional.empty();
        }
        Optional<Revisit> found = finder.find(keyframe, candidates);
        if (found.isPresent()
                && context.isRealtime()
                && store.mapOf(found.get().keyframe())
                        == store.mapOf(found.get().matched())) {
            solving = solveInBackground(found.get());
            return Optional.empty();
        }
        return found.map(fusion::close);
    }

    private BackgroundLoop solveInBackground(Revisit revisit) {
        Supplier<Map<Integer, Similarity>> relaxation = fusion.prepare(revisit);
        solved = false;
        return new BackgroundLoop(revisit, scaleAt(revisit), context.start("loopGraph", () -> {
            Map<Integer, Similarity> poses = relaxation.get();
            solved = true;
            return poses;
        }));
    }

    private Optional<Loop> closePending() {
        BackgroundLoop due = solving;
        solving = null;
        if (due == null) {
            return Optional.empty();
        }
        Map<Integer, Similarity> poses = due.poses.join();
        boolean rescaled = Math.abs(scaleAt(due.revisit) / due.scale - 1) > MAX_SCALE_CHANGE;
        return rescaled ? Optional.empty() : Optional.of(fusion.close(due.revisit, poses));
    }

    private double scaleAt(Revisit revisit) {
        return store.worldFromKeyframe(revisit.keyframe()).scale();
    }

    @Override
    public void finish() {
        closePending();
        if (options.fullAdjustment() == 0) {
            return;
        }
        SolverSettings settings = SolverSettings.steps(options.fullAdjustment())
                .withTolerance(1e-4)
                .withLoss(FULL_LOSS);
        for (int map : mapsToAdjust()) {
            WindowAdjustment whole = new WindowAdjustment(store, store.window(map, store.keyframeCount(), 0));
            whole.steadyRanges();
            whole.solve(optimizer, settings, FULL_MAX_ERROR_SIGMAS).applyTo(store);
        }
    }

    /** Those that saw a place again. Bearings know nothing of metres, and would undo a measured scale. */
    private Set<Integer> mapsToAdjust() {
        Set<Integer> maps = new TreeSet<>();
        for (int id = 0; id < store.keyframeCount(); id++) {
            if (!store.isMetric(id) && store.links(id).stream().anyMatch(link -> link.kind() != Link.Kind.TRACKED)) {
                maps.add(store.mapOf(id));
            }
        }
        return maps;
    }
}
