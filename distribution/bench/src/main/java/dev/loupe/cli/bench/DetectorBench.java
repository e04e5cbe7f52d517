package dev.loupe.cli.bench;

import com.google.common.collect.Lists;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.runtime.Parts;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** How often a detector finds a point again, and how evenly its points cover the image. */
record DetectorBench(List<Stretch> stretches) implements SlotBench {
    private static final String REPEATABILITY = "repeatability";
    private static final String CHANCE = "chance";
    private static final int CELLS_A_SIDE = 10;

    /** A keypoint this far beside a point's true place is there by chance. */
    private static final double CHANCE_SHIFT_PIXELS = 4 * Pairs.RADIUS_PIXELS;

    @Override
    public Measurement measure(Parts parts) {
        Detector detector = parts.get(Detector.class);
        Laps laps = new Laps();
        Pairs shares = new Pairs();
        List<Keypoints> firsts = new ArrayList<>();
        List<Measurement.Example> example = List.of();
        for (Stretch stretch : stretches) {
            Keypoints first = laps.time(() -> detector.detect(stretch.frame(0)));
            firsts.add(first);
            for (Pairs.Pair pair : Pairs.of(stretch, first)) {
                Keypoints later = laps.time(() -> detector.detect(pair.later()));
                int[] known = Stretch.found(pair.places()).toArray();
                shares.add(
                        REPEATABILITY,
                        pair,
                        IntStream.of(known)
                                .filter(i -> pair.hasPartner(i, later, 0))
                                .count(),
                        known.length);
                shares.add(
                        CHANCE,
                        pair,
                        IntStream.of(known)
                                .filter(i -> pair.hasPartner(i, later, CHANCE_SHIFT_PIXELS))
                                .count(),
                        known.length);
                if (pair.suitsExample() && (example.isEmpty() || firsts.size() <= (stretches.size() + 1) / 2)) {
                    List<double[]> marks = IntStream.of(known)
                            .mapToObj(i -> new double[] {pair.hasPartner(i, later, 0) ? 1 : 0, first.x(i), first.y(i)})
                            .toList();
                    example = List.of(Measurement.Example.of(
                            "Green is found again in frame " + pair.later().index() + ".",
                            List.of(stretch.frame(0).image()),
                            marks));
                }
            }
        }
        Map<String, Double> figures = new LinkedHashMap<>();
        double spread = Measurement.mean(Lists.transform(firsts, this::spread));
        figures.put(REPEATABILITY, shares.overall(REPEATABILITY));
        figures.put(CHANCE, shares.overall(CHANCE));
        figures.put("spread", spread);
        figures.put("keypoints", Measurement.mean(Lists.transform(firsts, points -> (double) points.size())));
        shares.addDetails(REPEATABILITY, figures);
        double score = (shares.overall(REPEATABILITY) - shares.overall(CHANCE)) * spread;
        return new Measurement(laps.mean(), score, figures, List.of(shares.curve(REPEATABILITY)), example);
    }

    /** The share of a grid's cells that have a keypoint. */
    private double spread(Keypoints points) {
        CameraModel camera = stretches.get(0).camera();
        return IntStream.range(0, points.size())
                        .map(i -> CELLS_A_SIDE * (int) (points.y(i) * CELLS_A_SIDE / camera.height())
                                + (int) (points.x(i) * CELLS_A_SIDE / camera.width()))
                        .distinct()
                        .count()
                / (double) (CELLS_A_SIDE * CELLS_A_SIDE);
    }
}
