package dev.loupe.lim;

import dev.loupe.api.feature.Matcher;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.Window;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.Mapper;
import dev.loupe.maps.Covisibility;
import dev.loupe.maps.WindowAdjustment;
import jakarta.inject.Inject;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** At each keyframe: new landmarks, then bundle adjustment of the nearest keyframes inside a fixed rim. */
@Part(
        name = "lim",
        doc = "Triangulates at each keyframe, and adjusts a window of the nearest keyframes inside a fixed rim.")
final class LimMapper implements Mapper {
    /** A landmark that no third keyframe sees within so many is taken for a wrong match. */
    private static final int PROBATION = 2;
    /** The fewest shared landmarks that are worth a link. */
    private static final int LINK_LANDMARKS = 30;

    private final MapperOptions options;
    private final MapStore store;
    private final Optional<Optimizer> optimizer;
    private final RunContext context;
    private final LandmarkMaker maker;
    private final Deque<int[]> onProbation = new ArrayDeque<>();
    private RunContext.@Nullable Job<WindowAdjustment.Solved> adjustment;
    private int framesWaited;

    @Inject
    LimMapper(
            MapperOptions options, MapStore store, Matcher matcher, Optional<Optimizer> optimizer, RunContext context) {
        this.options = options;
        this.store = store;
        this.optimizer = optimizer;
        this.context = context;
        maker = new LandmarkMaker(store, matcher, options);
    }

    @Override
    public void update(List<Keyframe> added) {
        framesWaited++;
        if (!added.isEmpty()) {
            int newest = added.get(added.size() - 1).id();
            finish();
            cullUnconfirmed();
            onProbation.add(maker.grow(newest));
            Window window = store.window(newest, options.window(), options.rim());
            linkToEarlierVisit(window);
            optimizer.ifPresent(solver -> startAdjustment(window, solver));
            framesWaited = 0;
        }
        if (framesWaited >= options.lag()) {
            finish();
        }
    }

    private void cullUnconfirmed() {
        if (onProbation.size() >= PROBATION) {
            for (int landmark : onProbation.remove()) {
                if (store.hasLandmark(landmark) && store.observationCount(landmark) < 3) {
                    store.removeLandmark(landmark);
                }
            }
        }
    }

    /** Keeps an earlier pass over this ground near in the graph, so that windows go on reaching across a loop. */
    private void linkToEarlierVisit(Window window) {
        int newest = window.keyframe(0);
        Map<Integer, Integer> shared = Covisibility.of(store, newest);
        IntStream.range(1, window.keyframeCount())
                .filter(i -> window.keyframe(i) < newest - options.window() - options.rim())
                .filter(i -> shared.getOrDefault(window.keyframe(i), 0) >= LINK_LANDMARKS)
                .boxed()
                .max(Comparator.comparingInt(i -> shared.getOrDefault(window.keyframe(i), 0)))
                .ifPresent(i -> store.link(
                        new Link(newest, window.keyframe(i), window.windowFromKeyframe(i), Link.Kind.COVISIBLE)));
    }

    private void startAdjustment(Window window, Optimizer solver) {
        WindowAdjustment problem = new WindowAdjustment(store, window);
        SolverSettings settings = SolverSettings.steps(options.steps())
                .withTolerance(1e-3)
                .withLoss(new Loss(Loss.Kind.HUBER, options.lossWidth()));
        adjustment = context.start("adjust", () -> problem.solve(solver, settings, options.maxError()));
    }

    @Override
    public void finish() {
        if (adjustment != null) {
            adjustment.join().applyTo(store);
            adjustment = null;
        }
    }
}
