package dev.loupe.scale;

import dev.loupe.api.math.Quantiles;
import dev.loupe.api.optimize.Loss;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;

/**
 * The most likely course of a scale that wanders a little at each keyframe and is measured now and then: a robust
 * least-squares problem on a chain, solved by one pass each way. All values are logarithms.
 */
final class ScaleSmoother {
    private static final double VOTE_SIGMA = 0.03;

    /** From wide to narrow, in sigmas: a parked car or a kerb gives votes that are far off. */
    private static final double[] WIDTHS = {8, 4, 2, 1.5, 1.5};

    private ScaleSmoother() {}

    /**
     * @param votes those at each keyframe
     * @param wander the deviation of the change on the way to each keyframe
     * @param before the value before the first keyframe, if it is settled
     */
    static double[] solve(List<double[]> votes, double[] wander, OptionalDouble before) {
        double[] course = new double[votes.size()];
        Arrays.fill(
                course,
                before.orElseGet(() -> Quantiles.median(
                        votes.stream().flatMapToDouble(Arrays::stream).toArray())));
        double[] variances = new double[course.length];
        double start = course[0];
        for (double width : WIDTHS) {
            Loss loss = new Loss(Loss.Kind.CAUCHY, width);
            double value = start;
            double variance = before.isPresent() ? 0 : 1;
            for (int k = 0; k < course.length; k++) {
                variance += wander[k] * wander[k];
                for (double vote : votes.get(k)) {
                    double noise = VOTE_SIGMA * VOTE_SIGMA / loss.weight(Math.pow((vote - course[k]) / VOTE_SIGMA, 2));
                    value += variance / (variance + noise) * (vote - value);
                    variance *= noise / (variance + noise);
                }
                course[k] = value;
                variances[k] = variance;
            }
            for (int k = course.length - 2; k >= 0; k--) {
                course[k] +=
                        variances[k] / (variances[k] + wander[k + 1] * wander[k + 1]) * (course[k + 1] - course[k]);
            }
        }
        return course;
    }
}
