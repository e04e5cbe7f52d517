package dev.loupe.scale;

import dev.loupe.api.math.Quantiles;
import dev.loupe.api.slam.ScaleEstimate;
import dev.loupe.api.telemetry.MetricScale;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Decides from one map's run of estimates when its scale is to be corrected, by how much, and from which keyframe. */
final class ScalePoll {

    private final GroundPlaneCorrector.Options options;
    private final IntToDoubleFunction worldScaleOf;
    private final int firstKeyframe;
    private final List<RoadSurvey.Vote> votes = new ArrayList<>();
    private boolean metric;

    /** {@code worldScaleOf} gives the world units in a keyframe's unit, as they are now. */
    ScalePoll(GroundPlaneCorrector.Options options, IntToDoubleFunction worldScaleOf, int firstKeyframe) {
        this.options = options;
        this.worldScaleOf = worldScaleOf;
        this.firstKeyframe = firstKeyframe;
    }

    Optional<ScaleEstimate.Step> add(int keyframe, double metresPerUnit) {
        votes.add(new RoadSurvey.Vote(keyframe, metresPerUnit));
        if (votes.size() > options.pool()) {
            votes.remove(0);
        }
        return confirmedJump().or(this::pooledDrift);
    }

    /** Two estimates in a row that agree, and are far from the map's scale or the first that it gets. */
    private Optional<ScaleEstimate.Step> confirmedJump() {
        int count = votes.size();
        if (count < 2) {
            return Optional.empty();
        }
        double earlier = factor(votes.get(count - 2));
        double later = factor(votes.get(count - 1));
        double mean = (earlier + later) / 2;
        if (Math.abs(later / earlier - 1) > options.agreement()
                || (metric && Math.min(Math.abs(earlier - 1), Math.abs(later - 1)) <= options.deviation())) {
            return Optional.empty();
        }
        // The scale slipped somewhere between these two and the estimate before them.
        int before = votes.get(Math.max(0, count - 3)).keyframe();
        int from = metric ? (before + votes.get(count - 2).keyframe() + 1) / 2 : firstKeyframe;
        votes.subList(0, count - 2).clear();
        metric = true;
        return Optional.of(new ScaleEstimate.Step(mean, 2.0 / options.pool(), from, MetricScale.CAMERA_HEIGHT));
    }

    /** A full pool whose median is off by less than a jump, but by more than chance. */
    private Optional<ScaleEstimate.Step> pooledDrift() {
        if (!metric || votes.size() < options.pool()) {
            return Optional.empty();
        }
        double[] factors = votes.stream().mapToDouble(this::factor).toArray();
        if (Math.abs(Quantiles.median(factors) - 1) <= options.drift()) {
            return Optional.empty();
        }
        int onset = IntStream.rangeClosed(0, factors.length / 2)
                .boxed()
                .min(Comparator.comparingDouble(first -> misfit(factors, first)))
                .orElseThrow();
        return Optional.of(new ScaleEstimate.Step(
                medianFrom(factors, onset), 1, votes.get(onset).keyframe(), MetricScale.CAMERA_HEIGHT));
    }

    /** How badly the estimates fit a scale that is right before one of them, and evenly wrong from there on. */
    private static double misfit(double[] factors, int onset) {
        double later = medianFrom(factors, onset);
        return IntStream.range(0, factors.length)
                .mapToDouble(i -> Math.abs(factors[i] - (i < onset ? 1 : later)))
                .sum();
    }

    private static double medianFrom(double[] factors, int first) {
        return Quantiles.median(Arrays.copyOfRange(factors, first, factors.length));
    }

    private double factor(RoadSurvey.Vote vote) {
        return vote.metresPerUnit() / worldScaleOf.applyAsDouble(vote.keyframe());
    }
}
