package dev.loupe.cli.bench;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.reflect.Reflection;
import dev.loupe.api.math.BearingError;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.BundleSolution;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.optimize.PoseGraphSolution;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.runtime.RunSettings;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Keeps some of the problems that a run puts to its optimiser: an even sample of each size. */
public final class RecordedProblems {
    private static final int MAX_OF_A_KIND = 8;

    /** A bundle problem with more cameras is no window. */
    private static final int MAX_WINDOW_CAMERAS = 24;

    private static final int MAX_LARGE = 2;

    /**
     * One problem.
     *
     * @param solver has an optimiser solve it, and gives the means to judge the answer afterwards
     */
    record Problem(
            String kind,
            SolverSettings settings,
            BiFunction<Optimizer, SolverSettings, ToDoubleFunction<Optimizer>> solver) {}

    private final Map<String, List<Problem>> kept = new TreeMap<>();
    private final Multiset<String> seen = HashMultiset.create();

    /** With one thread, so that the problems come in one order. */
    public RunSettings recording(RunSettings settings) {
        return settings.withThreads(1)
                .withWrapper(
                        Optimizer.class,
                        inner -> Reflection.newProxy(Optimizer.class, (proxy, method, arguments) -> {
                            if (method.getName().equals("solve")) {
                                offer(arguments[0], (SolverSettings) arguments[1]);
                            }
                            try {
                                return method.invoke(inner, arguments);
                            } catch (InvocationTargetException e) {
                                throw requireNonNull(e.getCause());
                            }
                        }));
    }

    private synchronized void offer(Object problem, SolverSettings settings) {
        if (problem instanceof PoseGraph graph && graph.residuals().terms().isEmpty()) {
            keep(
                    new Problem("graphs", settings, (part, limits) -> {
                        PoseGraphSolution solution = part.solve(graph, limits);
                        return judge -> cost(graph, solution, limits, judge);
                    }),
                    MAX_LARGE);
        } else if (problem instanceof BundleProblem bundle
                && bundle.intrinsics().isEmpty()
                && bundle.positionPriors().isEmpty()
                && bundle.residuals().terms().isEmpty()) {
            boolean window = bundle.cameraCount() <= MAX_WINDOW_CAMERAS;
            keep(
                    new Problem(window ? "windows" : "maps", settings, (part, limits) -> {
                        BundleSolution solution = part.solve(bundle, limits);
                        return judge -> cost(bundle, solution, limits.loss());
                    }),
                    window ? MAX_OF_A_KIND : MAX_LARGE);
        }
    }

    /** A reservoir sample. */
    private void keep(Problem problem, int most) {
        List<Problem> own = kept.computeIfAbsent(problem.kind, kind -> new ArrayList<>());
        seen.add(problem.kind);
        int place = new SplittableRandom(seen.size()).nextInt(seen.count(problem.kind));
        if (own.size() < most) {
            own.add(problem);
        } else if (place < most) {
            own.set(place, problem);
        }
    }

    synchronized List<Problem> all() {
        return kept.values().stream().flatMap(List::stream).toList();
    }

    /** A part's own report is not believed. */
    private static double cost(BundleProblem problem, BundleSolution solution, Loss loss) {
        return IntStream.range(0, problem.observationCount())
                .mapToDouble(i -> {
                    Vec3 point =
                            solution.cameraFromWorld(problem.cameraOf(i)).apply(solution.point(problem.pointOf(i)));
                    return loss.cost(BearingError.squared(point, problem.bearing(i)) / Math.pow(problem.sigma(i), 2));
                })
                .sum();
    }

    private static double cost(PoseGraph graph, PoseGraphSolution solution, SolverSettings settings, Optimizer judge) {
        PoseGraph solved = new PoseGraph(graph.group());
        solution.nodes().forEach(node -> solved.addNode(node, true));
        graph.edges().forEach(edge -> solved.addEdge(edge.a(), edge.b(), edge.aFromB(), edge.information()));
        return judge.solve(solved, SolverSettings.steps(0).withLoss(settings.loss()))
                .report()
                .initialCost();
    }
}
