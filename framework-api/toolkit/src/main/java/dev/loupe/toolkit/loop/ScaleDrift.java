package dev.loupe.toolkit.loop;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * What a map's drift adds to the uncertainty of a scale that was measured on only a part of it. The scale's logarithm
 * is taken to be a random walk that advances as the scene changes: with the way travelled, in ranges of the scene.
 */
public final class ScaleDrift {
    /** The share by which the scale wanders over a way as long as the scene's range. */
    private static final double SIGMA_PER_ROOT_RANGE = 0.02;

    private static final int MAX_SAMPLED_KEYFRAMES = 16;

    private final int[] keyframes;

    /** The way to each keyframe, in world units. */
    private final double[] ways;

    private final double variancePerUnit;

    /** Reads a keyframe's map as it stands now. One with no landmarks is taken not to drift. */
    public ScaleDrift(MapView map, int keyframe) {
        keyframes = map.members(keyframe);
        ways = Arrays.stream(keyframes).mapToDouble(map::trackedStep).toArray();
        for (int i = 1; i < ways.length; i++) {
            ways[i] += ways[i - 1];
        }
        int count = Math.min(MAX_SAMPLED_KEYFRAMES, keyframes.length);
        double range = Quantiles.median(IntStream.range(0, count)
                .mapToDouble(n -> range(map, keyframes[n * keyframes.length / count]))
                .filter(one -> one > 0)
                .toArray());
        variancePerUnit = range > 0 ? SIGMA_PER_ROOT_RANGE * SIGMA_PER_ROOT_RANGE / range : 0;
    }

    /** The median range of a keyframe's landmarks, in world units; 0 if it has none. */
    public static double range(MapView map, int keyframe) {
        Vec3 centre = map.worldFromKeyframe(keyframe).translation();
        double[] ranges = IntStream.range(0, map.keyframe(keyframe).features().size())
                .map(feature -> map.landmarkAt(keyframe, feature))
                .filter(landmark -> landmark != MapView.NONE)
                .mapToDouble(landmark -> map.pointInWorld(landmark).distanceTo(centre))
                .toArray();
        return ranges.length == 0 ? 0 : Quantiles.median(ranges);
    }

    /** The sigma of the change of scale from one of the map's keyframes to another, as a share. */
    public double between(int a, int b) {
        double way = ways[Arrays.binarySearch(keyframes, a)] - ways[Arrays.binarySearch(keyframes, b)];
        return Math.sqrt(variancePerUnit * Math.abs(way));
    }

    /** The sigma of the whole path's length, as a share, if the scale is right at the {@code measured} keyframes. */
    public double beyond(IntPredicate measured) {
        double length = ways[ways.length - 1];
        double cubes = 0;
        double last = 0;
        // A walk's integral has a variance of a third of its length cubed, or a twelfth if both ends are held.
        int divisor = 3;
        for (int i = 0; i < keyframes.length; i++) {
            if (measured.test(keyframes[i])) {
                cubes += Math.pow(ways[i] - last, 3) / divisor;
                last = ways[i];
                divisor = 12;
            }
        }
        cubes += Math.pow(length - last, 3) / 3;
        return length > 0 ? Math.sqrt(variancePerUnit * cubes) / length : 0;
    }
}
