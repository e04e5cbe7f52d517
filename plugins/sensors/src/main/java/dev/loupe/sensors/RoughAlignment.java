package dev.loupe.sensors;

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

/**
 * A first similarity from a map onto its fixes, by least median of squares. {@code misfit} is the median error, as a
 * share of the track's size.
 */
record RoughAlignment(Similarity earthFromWorld, double misfit) {
    private static final int MAX_FIXES = 60;
    private static final int TRIALS = 12;

    /** For three fixes or more, and the camera's place in the world at each. */
    static RoughAlignment of(List<GpsFix> fixes, IntFunction<Vec3> cameraAt) {
        int count = Math.min(fixes.size(), MAX_FIXES);
        int[] chosen = Spread.evenly(fixes.size(), count).toArray();
        List<Vec3> cameras = Arrays.stream(chosen).mapToObj(cameraAt).toList();
        List<Vec3> positions = new ArrayList<>();
        Arrays.stream(chosen).forEach(i -> positions.add(fixes.get(i).position()));
        double height = Quantiles.median(
                positions.stream().filter(Vec3::isFinite).mapToDouble(Vec3::z).toArray());
        positions.replaceAll(at -> at.isFinite() ? at : new Vec3(at.x(), at.y(), Double.isNaN(height) ? 0 : height));
        double size = Quantiles.median(count, i -> positions.get(i).distanceTo(positions.get((i + count / 2) % count)));
        List<RoughAlignment> trials = new ArrayList<>();
        for (int first : Spread.evenly(count, TRIALS).toArray()) {
            List<Integer> triple =
                    List.of(first, (first + Math.max(1, count / 4)) % count, (first + 2 * count / 3) % count);
            Similarity fit = Similarity.fit(
                    triple.stream().map(cameras::get).toList(),
                    triple.stream().map(positions::get).toList(),
                    true);
            double error =
                    Quantiles.median(count, i -> fit.apply(cameras.get(i)).distanceTo(positions.get(i)));
            trials.add(new RoughAlignment(fit, error / size));
        }
        return Collections.min(trials, Comparator.comparingDouble(RoughAlignment::misfit));
    }

    /** False if the camera or the receiver never moved. */
    boolean exists() {
        return earthFromWorld.scale() > 0 && earthFromWorld.scale() < 1e12 && Double.isFinite(misfit);
    }
}
