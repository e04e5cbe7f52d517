package dev.loupe.scale;

import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.optimize.Loss;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;

/**
 * The most likely course of a scale that wanders a little at each keyframe and is measured now and then: a robust
 * least-squares problem on a chain, solved by one pass each way. All values are logarithms.
 */
final class ScaleSmoother {
    /** The share by which a map's scale usually wanders at a keyframe on a straight road. */
    static final double WANDER = 0.003;

    static final double VOTE_SIGMA = 0.03;

    /** From wide to narrow, in sigmas: a parked car or a kerb gives votes that are far off. */
    private static final double[] LOSS_WIDTHS = {8, 4, 2, 1.5, 1.5};

    /** A scale wanders more in turns, where any error of the calibration distorts the ranges. */
    private static final double WANDER_PER_ROOT_RADIAN = 0.03;

    private static final Set<Link.Kind> HANDS_ON_UNIT = Set.of(Link.Kind.TRACKED, Link.Kind.FIREWALL);

    private ScaleSmoother() {}

    /** The keyframe from which another was tracked and has its unit, or {@link MapView#NONE} where a map began. */
    static int parentOf(MapView map, int keyframe) {
        List<Link> links = map.links(keyframe);
        boolean tracked = !links.isEmpty()
                && links.get(0).a() < keyframe
                && HANDS_ON_UNIT.contains(links.get(0).kind());
        return tracked ? links.get(0).a() : MapView.NONE;
    }

    /** The deviation of the scale's change on the way to each keyframe of a stretch, given that on a straight road. */
    static double[] wander(MapView map, List<Integer> stretch, double straight) {
        double[] wander = new double[stretch.size()];
        for (int k = 0; k < wander.length; k++) {
            Rotation before =
                    map.worldFromKeyframe(stretch.get(Math.max(0, k - 1))).rotation();
            Rotation turn =
                    before.inverse().times(map.worldFromKeyframe(stretch.get(k)).rotation());
            wander[k] = Math.hypot(straight, WANDER_PER_ROOT_RADIAN * Math.sqrt(turn.angle()));
        }
        return wander;
    }

    /**
     * @param votes those at each keyframe
     * @param wander the deviation of the change on the way to each keyframe
     * @param before the value before the first keyframe, if it is settled
     */
    static double[] solve(List<double[]> votes, double[] wander, OptionalDouble before) {
        double start = before.orElseGet(() ->
                Quantiles.median(votes.stream().flatMapToDouble(Arrays::stream).toArray()));
        double[] course = new double[votes.size()];
        Arrays.fill(course, start);
        double[] variances = new double[course.length];
        for (double width : LOSS_WIDTHS) {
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
