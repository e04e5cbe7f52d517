package dev.loupe.cli.eval;

import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.RunResult;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * A run's score, over the frames that it read.
 *
 * @param path the true positions, brought into the run's own frame; scaled too, unless the run is metric
 */
public record Evaluation(String truth, Map<Figure, Double> figures, List<Vec3> path) {
    /** Throws InputException if under three frames have both a pose and a truth. */
    public static Evaluation of(RunResult result, GroundTruth truth) {
        BiFunction<Integer, Double, Optional<Pose>> truePose = truth.byFrame();
        Trajectory real = Trajectory.empty(truth.poses().name());
        Trajectory estimate = Trajectory.empty("the run");
        for (FrameResult frame : result.frames()) {
            truePose.apply(frame.index(), frame.time()).ifPresent(pose -> {
                // Places in the list stand for times, which a faulty input may repeat.
                double place = real.times().size();
                real.add(place, pose);
                if (frame.map() == 1 && frame.worldFromCamera().isPresent()) {
                    estimate.add(place, frame.worldFromCamera().get());
                }
            });
        }
        if (estimate.poses().size() < 3) {
            throw new InputException("fewer than three frames have both a pose and a true pose in " + real.name()
                    + ": do both use the same clock?");
        }
        Map<Figure, Double> figures = Score.of(real, estimate);
        if (!result.isMetric()) {
            figures.keySet().removeAll(Set.of(Figure.ATE_SE3, Figure.T_REL, Figure.LENGTH_ERR, Figure.RPE_TRANS));
        }
        Similarity runFromTruth =
                Score.alignment(real, estimate, !result.isMetric()).inverse();
        Stream<Vec3> path = real.poses().stream().map(Pose::translation).map(runFromTruth::apply);
        return new Evaluation(real.name(), figures, path.filter(Vec3::isFinite).toList());
    }

    /** One line of JSON, with the keys that {@code loupe eval} prints. */
    public static String json(Map<Figure, Double> figures) {
        StringJoiner object = new StringJoiner(", ", "{", "}");
        figures.forEach((figure, value) -> object.add(String.format(Locale.ROOT, "\"%s\": %.4f", figure.key(), value)));
        return object.toString();
    }
}
