package dev.loupe.cli.bench;

import dev.loupe.api.feature.Detector;
import dev.loupe.api.input.InputException;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.track.PointTracker;
import dev.loupe.runtime.Parts;
import java.util.List;

/** Measures the parts of one slot on one input. */
@FunctionalInterface
public interface SlotBench {
    /** The slots that have one. */
    List<String> SLOTS = List.of("detector", "descriptor", "matcher", "poseSolver", "loopDetector", "optimizer");

    /** What a point needs to be triangulated. */
    double MIN_PARALLAX_RADIANS = Math.toRadians(1);

    /** {@code parts} are those of a pipeline with the part in its slot. */
    Measurement measure(Parts parts);

    /** For any slot but the optimiser's. {@code trusted} are the default pipeline's parts, which follow the points. */
    static SlotBench of(String slot, Subject subject, Parts trusted) {
        List<Stretch> stretches = Stretch.of(subject, trusted.get(PointTracker.class));
        Detector corners = trusted.get(Detector.class);
        if (stretches.stream()
                .allMatch(stretch ->
                        stretch.follow(corners.detect(stretch.frame(0))).isEmpty())) {
            throw new InputException(
                    "no points can be followed from frame to frame so that they fit " + subject.reference()
                            + ". The frames may lie too far apart, or the calibration or the clock be wrong");
        }
        return switch (slot) {
            case "detector" -> new DetectorBench(stretches);
            case "descriptor", "matcher" -> new MatchingBench(stretches, slot.equals("descriptor"));
            case "poseSolver" -> new PoseSolverBench(stretches, corners);
            case "loopDetector" -> new LoopDetectorBench(subject, stretches, corners);
            default -> throw new IllegalArgumentException(slot);
        };
    }

    static SlotBench ofOptimizers(RecordedProblems problems, Parts trusted) {
        return new OptimizerBench(problems, trusted.get(Optimizer.class));
    }
}
