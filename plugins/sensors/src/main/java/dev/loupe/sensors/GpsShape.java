package dev.loupe.sensors;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.GpsFix;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Whether a GPS track has the shape of the camera's path. A map's drift adds up along the way, and GPS is there to
 * remove it, so the two are compared in stretches, each with a similarity of its own.
 */
final class GpsShape {
    /** The share of a stretch's radius by which drift and an imperfect lens may distort it. */
    static final double DISTORTION_SIGMA = 0.03;

    /** Long enough for its shape to stand out from a receiver's noise. */
    private static final double STRETCH_METRES = 400;

    private static final int MAX_STRETCHES = 32;
    private static final int MIN_FIXES_PER_STRETCH = 10;
    private static final int MAX_FIXES_PER_STRETCH = 40;

    /** A running median over so many fixes on either side takes out the wild ones, and leaves another shape. */
    private static final int NEIGHBOURS = 2;

    private static final int ROUNDS = 4;

    private GpsShape() {}

    /** The median stretch's, in shares of the track's size. {@code assumed} is the receiver's error in metres. */
    static Misfit misfit(List<GpsFix> fixes, MapView map, double assumed) {
        Misfit unknown = new Misfit(0, 1);
        if (fixes.size() < 3) {
            return unknown;
        }
        List<Vec3> cameras = fixes.stream().map(fix -> fix.cameraInWorld(map)).toList();
        double[] ways = new double[fixes.size()];
        for (int i = 1; i < ways.length; i++) {
            ways[i] = ways[i - 1] + cameras.get(i).distanceTo(cameras.get(i - 1));
        }
        double length = ways[ways.length - 1];
        double metres =
                length * RoughAlignment.of(fixes, cameras::get).earthFromWorld().scale();
        int most = Math.min(MAX_STRETCHES, fixes.size() / MIN_FIXES_PER_STRETCH);
        int count = Math.max(1, Math.min(most, (int) (metres / STRETCH_METRES)));
        double span = length / count;
        List<Misfit> shapes = new ArrayList<>();
        // They overlap by half, so that no corner hides between two.
        for (int half = 0; half < 2 * count - 1; half++) {
            List<GpsFix> stretch = new ArrayList<>();
            double next = half * span / 2;
            for (int i = 0; i < ways.length && ways[i] <= (half + 2) * span / 2; i++) {
                // Spaced along the way, since the fixes of a halt fit any track.
                if (ways[i] >= next) {
                    stretch.add(fixes.get(i));
                    next = ways[i] + span / MAX_FIXES_PER_STRETCH;
                }
            }
            if (stretch.size() >= 3) {
                shapes.add(ofStretch(stretch, map, assumed));
            }
        }
        shapes.sort(Comparator.comparingDouble(Misfit::inSigmas));
        return shapes.isEmpty() ? unknown : shapes.get(shapes.size() / 2).dividedBy(count);
    }

    /** Altitudes are often far worse than the rest of a fix, so a level track may stand in for them. */
    private static Misfit ofStretch(List<GpsFix> fixes, MapView map, double assumed) {
        List<Vec3> cameras = fixes.stream().map(fix -> fix.cameraInWorld(map)).toList();
        List<GpsFix> level = fixes.stream()
                .map(fix -> fix.withPosition(
                        new Vec3(fix.position().x(), fix.position().y(), 0)))
                .toList();
        Misfit flat = fitted(level, cameras, assumed);
        if (!fixes.stream().allMatch(fix -> fix.position().isFinite())) {
            return flat;
        }
        Misfit solid = fitted(fixes, cameras, assumed);
        return solid.residual() < flat.residual() ? solid : flat;
    }

    private static Misfit fitted(List<GpsFix> fixes, List<Vec3> cameras, double assumed) {
        List<Vec3> positions = fixes.stream().map(GpsFix::position).toList();
        Similarity fit = RoughAlignment.of(fixes, cameras::get).earthFromWorld();
        List<Vec3> places = cameras.stream().map(fit::apply).toList();
        List<Vec3> cleaned = positions;
        for (int round = 0; round < ROUNDS; round++) {
            cleaned = differences(places, runningMedian(differences(places, positions)));
            places = cameras.stream()
                    .map(Similarity.fit(cameras, cleaned, true)::apply)
                    .toList();
        }
        double squares = differences(places, cleaned).stream()
                .mapToDouble(error -> error.dot(error))
                .sum();
        double wander =
                GpsNoise.wanderWithin(fixes.stream().mapToDouble(GpsFix::time).toArray(), assumed);
        double noise = Math.hypot(wander, jitter(differences(places, positions)) / 2);
        double radius = Math.max(noise, Spread.of(cleaned).along());
        return new Misfit(Math.sqrt(squares / fixes.size()) / radius, Math.hypot(noise / radius, DISTORTION_SIGMA));
    }

    private static List<Vec3> differences(List<Vec3> a, List<Vec3> b) {
        return IntStream.range(0, a.size())
                .mapToObj(i -> a.get(i).minus(b.get(i)))
                .toList();
    }

    private static List<Vec3> runningMedian(List<Vec3> values) {
        List<Vec3> medians = new ArrayList<>();
        for (int i = 0; i < values.size(); i++) {
            List<Vec3> near = values.subList(Math.max(0, i - NEIGHBOURS), Math.min(values.size(), i + NEIGHBOURS + 1));
            medians.add(new Vec3(
                    Quantiles.median(near.size(), n -> near.get(n).x()),
                    Quantiles.median(near.size(), n -> near.get(n).y()),
                    Quantiles.median(near.size(), n -> near.get(n).z())));
        }
        return medians;
    }

    /** The noise that is new in every fix, east or north. Another shape is smooth, and leaves no second differences. */
    private static double jitter(List<Vec3> errors) {
        DoubleStream bends = IntStream.range(2, errors.size())
                .mapToObj(i -> errors.get(i)
                        .plus(errors.get(i - 2))
                        .minus(errors.get(i - 1).times(2)))
                .flatMapToDouble(bend -> DoubleStream.of(bend.x(), bend.y()));
        return Spread.sigmaOf(bends) / Math.sqrt(6);
    }
}
