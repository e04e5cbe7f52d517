package dev.loupe.sensors;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.GpsFix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A first similarity from a map onto its fixes, by least median of squares. {@code misfit} is the median error, as a
 * share of the track's size.
 */
record RoughAlignment(Similarity earthFromWorld, double misfit) {
    private static final int MAX_FIXES = 60;
    private static final int TRIALS = 12;

    /** For three fixes or more. */
    static RoughAlignment of(List<GpsFix> all, MapView map) {
        List<GpsFix> fixes =
                Times.spread(all.size(), MAX_FIXES).mapToObj(all::get).toList();
        List<Vec3> cameras = fixes.stream().map(fix -> fix.cameraInWorld(map)).toList();
        double height = Quantiles.median(fixes.stream()
                .mapToDouble(fix -> fix.position().z())
                .filter(Double::isFinite)
                .toArray());
        List<Vec3> positions = fixes.stream()
                .map(GpsFix::position)
                .map(at -> at.isFinite() ? at : new Vec3(at.x(), at.y(), Double.isNaN(height) ? 0 : height))
                .toList();
        int count = fixes.size();
        IntFunction<Double> apart = i -> positions.get(i).distanceTo(positions.get((i + count / 2) % count));
        double size = Quantiles.median(
                IntStream.range(0, count).mapToDouble(apart::apply).toArray());
        List<RoughAlignment> trials = new ArrayList<>();
        for (int first : Times.spread(count, TRIALS).toArray()) {
            List<Integer> triple =
                    List.of(first, (first + Math.max(1, count / 4)) % count, (first + 2 * count / 3) % count);
            Similarity fit = Similarity.fit(
                    triple.stream().map(cameras::get).toList(),
                    triple.stream().map(positions::get).toList(),
                    true);
            double[] errors = new double[count];
            Arrays.setAll(errors, i -> fit.apply(cameras.get(i)).distanceTo(positions.get(i)));
            trials.add(new RoughAlignment(fit, Quantiles.median(errors) / size));
        }
        return Collections.min(trials, Comparator.comparingDouble(RoughAlignment::misfit));
    }

    /** False if the camera or the receiver never moved. */
    boolean exists() {
        return earthFromWorld.scale() > 0 && earthFromWorld.scale() < 1e12 && Double.isFinite(misfit);
    }
}
