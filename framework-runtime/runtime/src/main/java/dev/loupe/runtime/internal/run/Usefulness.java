package dev.loupe.runtime.internal.run;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapView;
import dev.loupe.api.optimize.BundleSolution;
import dev.loupe.api.optimize.SolverReport;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.runtime.internal.config.PipelineConfig;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;

/** Finds the parts that answer, but with nothing that a run can use. A tracker may well get by without them. */
final class Usefulness {
    private static final int MIN_CALLS = 5;
    private static final int MIN_SOLVER_CALLS = 20;
    private static final int MIN_CORRESPONDENCES = 30;
    private static final int MIN_QUERIES = 5000;
    private static final int MIN_LANDMARKS = 100;
    private static final int SAMPLED_KEYFRAMES = 8;

    /** Chance gives a half, and the shipped descriptors over 0.9. */
    private static final double MIN_RECOGNISED_SHARE = 0.65;

    /** What a part was asked for, and how much of that it gave. */
    private record Tally(LongAdder asked, LongAdder given) {
        void add(long more, long ofThose) {
            asked.add(more);
            given.add(ofThose);
        }
    }

    private final Map<ExtensionPoint, Tally> tallies = new EnumMap<>(ExtensionPoint.class);

    Usefulness() {
        ExtensionPoint.slots().forEach(slot -> tallies.put(slot, new Tally(new LongAdder(), new LongAdder())));
    }

    void see(ExtensionPoint slot, Object[] arguments, Object answer) {
        Tally tally = requireNonNull(tallies.get(slot));
        Object first = arguments.length == 0 ? answer : arguments[0];
        if (answer instanceof Keypoints keypoints) {
            tally.add(1, keypoints.size());
        } else if (answer instanceof Matches matches) {
            tally.add(
                    first instanceof Descriptors rows
                            ? rows.size()
                            : first instanceof Features features ? features.size() : 0,
                    matches.size());
        } else if (answer instanceof PoseEstimate && first instanceof PoseProblem problem) {
            tally.add(problem.size() >= MIN_CORRESPONDENCES ? 1 : 0, answer instanceof PoseEstimate.Found ? 1 : 0);
        } else if (answer instanceof BundleSolution solution) {
            SolverReport report = solution.report();
            tally.add(1, report.finalCost() < report.initialCost() ? 1 : 0);
        } else if (answer instanceof float[] ends && ends.length > 0) {
            tally.add(1, IntStream.range(0, ends.length).anyMatch(i -> !Float.isNaN(ends[i])) ? 1 : 0);
        }
    }

    List<String> warnings(PipelineConfig pipeline, MapView map, int firstKeyframe) {
        Map<ExtensionPoint, String> faults = new EnumMap<>(ExtensionPoint.class);
        // With the usual detector, blank footage is the likelier cause.
        if (pipeline.chosen().contains(ExtensionPoint.DETECTOR) && gaveNothing(ExtensionPoint.DETECTOR, MIN_CALLS)) {
            faults.put(ExtensionPoint.DETECTOR, "found no keypoint in any image");
        }
        if (isBlind(map, firstKeyframe)) {
            faults.put(
                    ExtensionPoint.DESCRIPTOR, "hardly tells one landmark from another, so no place can be recognised");
        } else if (gaveNothing(ExtensionPoint.MATCHER, MIN_QUERIES)) {
            faults.put(ExtensionPoint.MATCHER, "paired no features at all; the descriptor may be at fault too");
        }
        if (gaveNothing(ExtensionPoint.POSE_SOLVER, MIN_SOLVER_CALLS)) {
            faults.put(ExtensionPoint.POSE_SOLVER, "never found a pose");
        }
        if (gaveNothing(ExtensionPoint.OPTIMIZER, MIN_CALLS)) {
            faults.put(ExtensionPoint.OPTIMIZER, "never lowered the cost of a bundle problem");
        }
        if (gaveNothing(ExtensionPoint.POINT_TRACKER, MIN_CALLS)) {
            faults.put(ExtensionPoint.POINT_TRACKER, "never found a point again");
        }
        faults.keySet().retainAll(pipeline.slots().keySet());
        return faults.entrySet().stream()
                .map(fault -> requireNonNull(pipeline.slots().get(fault.getKey()))
                                .type()
                                .label() + " seems to be of no use: it " + fault.getValue() + ". 'loupe bench "
                        + fault.getKey().key() + "' measures it")
                .toList();
    }

    private boolean gaveNothing(ExtensionPoint slot, int minAsked) {
        Tally tally = requireNonNull(tallies.get(slot));
        return tally.asked.sum() >= minAsked && tally.given.sum() == 0;
    }

    /** Whether a landmark's rows in two keyframes in a row are hardly more alike than those of two landmarks. */
    private static boolean isBlind(MapView map, int first) {
        int tried = 0;
        int recognised = 0;
        int step = 1 + (map.keyframeCount() - first) / SAMPLED_KEYFRAMES;
        for (int keyframe = first + 1; keyframe < map.keyframeCount(); keyframe += step) {
            Descriptors earlier = map.keyframe(keyframe - 1).features().descriptors();
            Descriptors later = map.keyframe(keyframe).features().descriptors();
            Map<Integer, Integer> featureOf = new HashMap<>();
            for (int i = 0; i < earlier.size(); i++) {
                featureOf.put(map.landmarkAt(keyframe - 1, i), i);
            }
            featureOf.remove(MapView.NONE);
            for (int j = 0; j < later.size(); j++) {
                Integer i = featureOf.get(map.landmarkAt(keyframe, j));
                if (i != null) {
                    int other = (j + later.size() / 2) % later.size();
                    tried++;
                    recognised += earlier.distance(i, later, j) < earlier.distance(i, later, other) ? 1 : 0;
                }
            }
        }
        return tried >= MIN_LANDMARKS && recognised < MIN_RECOGNISED_SHARE * tried;
    }
}
