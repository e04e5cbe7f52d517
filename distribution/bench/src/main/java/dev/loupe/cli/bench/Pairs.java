package dev.loupe.cli.bench;

import com.google.common.collect.Maps;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Frame;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Pairs of frames between which points are known, and the shares that are counted on them. */
final class Pairs {
    /** A point is found again if a keypoint lies within this many pixels of its true place. */
    static final double RADIUS_PIXELS = 3;

    static final String GAP_AXIS = "baseline, frames";

    /** The damage is done to the later frame of this gap, or of the longest one below it. */
    private static final int DAMAGED_GAP = 3;

    private static final int SHOWN_GAP = 6;

    private static final List<Damage> DAMAGES = List.of(Damage.BLURRED, Damage.ROLLED, Damage.DARK);

    /**
     * A later frame of a stretch.
     *
     * @param places where the first frame's keypoints truly are in it; NaN where that is not known
     */
    record Pair(int gap, Damage damage, Frame later, float[] places) {
        double distance(int first, Keypoints candidates, int candidate) {
            return Math.hypot(
                    places[2 * first] - candidates.x(candidate), places[2 * first + 1] - candidates.y(candidate));
        }

        /** Whether some keypoint lies at a point's true place, after that is moved to the right. */
        boolean hasPartner(int first, Keypoints candidates, double shift) {
            for (int j = 0; j < candidates.size(); j++) {
                double across = places[2 * first] + shift - candidates.x(j);
                double down = places[2 * first + 1] - candidates.y(j);
                if (across * across + down * down <= RADIUS_PIXELS * RADIUS_PIXELS) {
                    return true;
                }
            }
            return false;
        }

        boolean suitsExample() {
            return damage == Damage.NONE && gap <= SHOWN_GAP;
        }
    }

    /** For each name and kind of pair, the sums of a share's two numbers. */
    private final Map<List<Object>, double[]> sums = new HashMap<>();

    static List<Pair> of(Stretch stretch, Keypoints first) {
        List<Pair> pairs = new ArrayList<>();
        stretch.follow(first)
                .forEach((gap, places) -> pairs.add(new Pair(gap, Damage.NONE, stretch.frame(gap), places)));
        pairs.stream()
                .filter(pair -> pair.gap <= DAMAGED_GAP)
                .reduce((earlier, later) -> later)
                .ifPresent(pair -> DAMAGES.forEach(damage -> pairs.add(damaged(pair, damage, stretch))));
        return pairs;
    }

    private static Pair damaged(Pair pair, Damage damage, Stretch stretch) {
        float[] places = pair.places.clone();
        double[] pixel = new double[2];
        Stretch.found(pair.places).forEach(i -> {
            damage.move(pair.later.image(), places[2 * i], places[2 * i + 1], pixel);
            places[2 * i] = stretch.isInside(pixel[0], pixel[1]) ? (float) pixel[0] : Float.NaN;
            places[2 * i + 1] = (float) pixel[1];
        });
        // Its colours and its mask would no longer fit.
        return new Pair(
                pair.gap, damage, new Frame(pair.later.index(), pair.later.time(), damage.apply(pair.later)), places);
    }

    void add(String name, Pair pair, long part, long whole) {
        double[] sum = sums.computeIfAbsent(
                List.of(name, pair.damage == Damage.NONE ? pair.gap : pair.damage), fresh -> new double[2]);
        sum[0] += (double) part;
        sum[1] += (double) whole;
    }

    /** NaN if there was no such pair, and 0 if nothing was counted on it. */
    private double share(String name, Object kind) {
        double[] sum = sums.get(List.of(name, kind));
        return sum == null ? Double.NaN : sum[0] / Math.max(1, sum[1]);
    }

    private Map<Integer, Double> byGap(String name) {
        return Maps.toMap(Stretch.GAPS, gap -> share(name, gap));
    }

    /** The mean over the baselines, with no damage; 0 if no point could be followed. */
    double overall(String name) {
        double mean = Measurement.mean(byGap(name).values());
        return Double.isNaN(mean) ? 0 : mean;
    }

    Measurement.Curve curve(String name) {
        return Measurement.Curve.of(GAP_AXIS, name, byGap(name));
    }

    /** Adds a share under each damage, and at each baseline. */
    void addDetails(String name, Map<String, Double> figures) {
        DAMAGES.forEach(damage -> figures.put(name + "_" + damage.key(), share(name, damage)));
        byGap(name).forEach((gap, value) -> figures.put(name + "_" + gap, value));
    }
}
