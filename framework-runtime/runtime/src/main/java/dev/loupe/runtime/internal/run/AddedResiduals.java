package dev.loupe.runtime.internal.run;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.math.Pose;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.optimize.ResidualSource;
import dev.loupe.api.optimize.Residuals;
import dev.loupe.api.plugin.Capability;
import dev.loupe.runtime.internal.plugin.PartType;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Lets the pipeline's residual sources add to each problem on its way to the optimiser.
 *
 * @param firstKeyframe those before it come from a saved map, and the run's logs say nothing of them
 */
record AddedResiduals(PartType optimizer, Supplier<List<ResidualSource>> sources, int firstKeyframe) {
    /** The arguments of a call to the optimiser, with the problem that it is to solve. */
    Object[] into(Object[] arguments) {
        if (arguments.length > 0 && arguments[0] instanceof BundleProblem problem) {
            added(
                            problem.residuals(),
                            problem.cameraCount(),
                            problem::keyframe,
                            i -> problem.cameraFromWorld(i).inverse())
                    .ifPresent(all -> arguments[0] = problem.withResiduals(all));
        } else if (arguments.length > 0 && arguments[0] instanceof PoseGraph graph) {
            added(
                            graph.residuals(),
                            graph.nodes().size(),
                            graph::keyframe,
                            i -> graph.nodes().get(i).rigid())
                    .ifPresent(all -> arguments[0] = graph.withResiduals(all));
        }
        return arguments;
    }

    private Optional<Residuals> added(
            Residuals own, int count, IntFunction<Optional<Keyframe>> keyframe, IntFunction<Pose> pose) {
        if (!own.terms().isEmpty() && !optimizer.offers(Capability.RESIDUALS)) {
            throw new IllegalArgumentException(optimizer.label()
                    + " would ignore the problem's residuals; take the optimiser with @Needs(Capability.RESIDUALS)");
        }
        if (sources.get().isEmpty()) {
            return Optional.empty();
        }
        List<ResidualSource.Camera> cameras = IntStream.range(0, count)
                .boxed()
                .flatMap(i -> keyframe
                        .apply(i)
                        .filter(known -> known.id() >= firstKeyframe)
                        .map(known -> new ResidualSource.Camera(i, known, pose.apply(i)))
                        .stream())
                .toList();
        Residuals all = new Residuals(own);
        if (!cameras.isEmpty()) {
            sources.get().forEach(source -> source.addTo(all, cameras));
        }
        return Optional.of(all).filter(more -> more.terms().size() > own.terms().size());
    }
}
