package dev.loupe.cli.bench;

import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.input.Frame;
import dev.loupe.runtime.Parts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * How many matches are right, and how many of those that could be found are. Nothing narrows the search.
 *
 * @param ofDescriptor whether the descriptor is timed, and not the matcher
 */
record MatchingBench(List<Stretch> stretches, boolean ofDescriptor) implements SlotBench {
    private static final String PRECISION = "precision";
    private static final String RECALL = "recall";
    private static final int SHOWN_MATCHES = 80;
    private static final int CURVE_POINTS = 50;

    /** A query's nearest row, with its distance as a share of the second's. */
    private record Nearest(double ratio, boolean isRight) {}

    @Override
    public Measurement measure(Parts parts) {
        Laps describing = new Laps();
        Laps matching = new Laps();
        Matcher matcher = parts.get(Matcher.class);
        Pairs shares = new Pairs();
        List<Nearest> nearest = new ArrayList<>();
        long findable = 0;
        List<Measurement.Example> example = List.of();
        for (Stretch stretch : stretches) {
            Features first = extract(stretch.frame(0), parts, describing);
            for (Pairs.Pair pair : Pairs.of(stretch, first.keypoints())) {
                Features later = extract(pair.later(), parts, describing);
                Matches judged = known(matching.time(() -> matcher.matchImages(first, later, Gate.none())), pair);
                IntPredicate isRight = m ->
                        pair.distance(judged.query(m), later.keypoints(), judged.candidate(m)) <= Pairs.RADIUS_PIXELS;
                long possible = Stretch.found(pair.places())
                        .filter(i -> pair.hasPartner(i, later.keypoints(), 0))
                        .count();
                shares.add(PRECISION, pair, judged.filter(isRight).size(), judged.size());
                shares.add(RECALL, pair, judged.filter(isRight).size(), possible);
                if (ofDescriptor && pair.damage() == Damage.NONE && later.size() > 1) {
                    Stretch.found(pair.places()).forEach(i -> nearest.add(nearest(i, first, later, pair)));
                    findable += possible;
                }
                if (pair.suitsExample()
                        && (example.isEmpty() || stretches.indexOf(stretch) < (stretches.size() + 1) / 2)) {
                    example = List.of(example(stretch, pair, first.keypoints(), later.keypoints(), judged, isRight));
                }
            }
        }
        double precision = shares.overall(PRECISION);
        double recall = shares.overall(RECALL);
        Map<String, Double> figures = new LinkedHashMap<>();
        figures.put(PRECISION, precision);
        figures.put(RECALL, recall);
        shares.addDetails(RECALL, figures);
        shares.addDetails(PRECISION, figures);
        List<Measurement.Curve> curves =
                List.of(shares.curve(RECALL), shares.curve(PRECISION), byRatio(nearest, findable));
        return new Measurement(
                (ofDescriptor ? describing : matching).mean(), precision * recall, figures, curves, example);
    }

    private static Matches known(Matches matches, Pairs.Pair pair) {
        return matches.filter(m -> !Float.isNaN(pair.places()[2 * matches.query(m)]));
    }

    private Features extract(Frame frame, Parts parts, Laps describing) {
        Keypoints points = parts.get(Detector.class).detect(frame);
        Descriptor descriptor = parts.get(Descriptor.class);
        return Features.of(
                points,
                describing.time(() -> descriptor.describeIn(frame, points).complete()),
                stretches.get(0).camera());
    }

    private static Nearest nearest(int query, Features first, Features later, Pairs.Pair pair) {
        int best = 0;
        float least = Float.MAX_VALUE;
        float second = Float.MAX_VALUE;
        for (int j = 0; j < later.size(); j++) {
            float distance = first.descriptors().distance(query, later.descriptors(), j);
            second = Math.min(second, Math.max(least, distance));
            best = distance < least ? j : best;
            least = Math.min(least, distance);
        }
        return new Nearest(
                second > 0 ? least / second : 1, pair.distance(query, later.keypoints(), best) <= Pairs.RADIUS_PIXELS);
    }

    /** Precision against recall as the ratio test is loosened, which no matcher's threshold affects. */
    private static Measurement.Curve byRatio(List<Nearest> nearest, long findable) {
        nearest.sort(Comparator.comparingDouble(Nearest::ratio));
        Map<Double, Double> precisionAt = new HashMap<>();
        int right = 0;
        for (int n = 1; n <= nearest.size(); n++) {
            right += nearest.get(n - 1).isRight ? 1 : 0;
            if (n % (1 + nearest.size() / CURVE_POINTS) == 0) {
                precisionAt.put((double) right / Math.max(1, findable), (double) right / n);
            }
        }
        return Measurement.Curve.of("recall, as the ratio test is loosened", PRECISION, precisionAt);
    }

    private static Measurement.Example example(
            Stretch stretch, Pairs.Pair pair, Keypoints first, Keypoints later, Matches matches, IntPredicate isRight) {
        List<double[]> marks = IntStream.iterate(
                        0, m -> m < matches.size(), m -> m + 1 + matches.size() / SHOWN_MATCHES)
                .mapToObj(m -> new double[] {
                    isRight.test(m) ? 1 : 0,
                    first.x(matches.query(m)),
                    first.y(matches.query(m)),
                    later.x(matches.candidate(m)),
                    later.y(matches.candidate(m))
                })
                .toList();
        String caption = "Some of " + matches.size() + " matches from frame "
                + stretch.frame(0).index() + " to " + pair.later().index() + ". Green is right.";
        return Measurement.Example.of(
                caption, List.of(stretch.frame(0).image(), pair.later().image()), marks);
    }
}
