package dev.loupe.loops;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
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
import dev.loupe.toolkit.WindowAdjustment;
import dev.loupe.toolkit.loop.LoopFusion;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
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
    private @Nullable BackgroundLoop solving;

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
        finder = new RevisitFinder(store, verifier, options.finding(), options.neighbours());
    }

    @Override
    public IntPredicate eligible(Keyframe keyframe) {
        return finder.eligible(keyframe);
    }

    @Override
    public Optional<Loop> close(Keyframe keyframe, List<LoopCandidate> candidates) {
        if (solving != null) {
            return solving.isDue(keyframe.id()) ? closePending() : Optional.empty();
        }
        LoopFusion fusion = new LoopFusion(store, optimizer, options.steps());
        return finder.find(keyframe, candidates).flatMap(revisit -> {
            if (!context.isRealtime() || store.mapOf(revisit.keyframe()) != store.mapOf(revisit.matched())) {
                return Optional.of(fusion.close(revisit));
            }
            solving = new BackgroundLoop(store, fusion, revisit, context);
            return Optional.empty();
        });
    }

    private Optional<Loop> closePending() {
        BackgroundLoop due = solving;
        solving = null;
        return due == null ? Optional.empty() : due.close();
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
