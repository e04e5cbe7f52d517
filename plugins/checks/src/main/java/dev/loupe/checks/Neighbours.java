package dev.loupe.checks;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Where some of a keyframe's features lie in its picture, and which of them are close together. */
final class Neighbours {
    private static final int GRID = 8;

    private final float[] x;
    private final float[] y;
    private final double width;
    private final double height;

    Neighbours(Features features, int count, IntUnaryOperator featureOf) {
        Keypoints points = features.keypoints();
        x = new float[count];
        y = new float[count];
        for (int n = 0; n < count; n++) {
            x[n] = points.x(featureOf.applyAsInt(n));
            y[n] = points.y(featureOf.applyAsInt(n));
        }
        width = side(features.imageWidth(), points.size(), points::x);
        height = side(features.imageHeight(), points.size(), points::y);
    }

    /** Features that were made from rays do not know their picture's size. */
    private static double side(int known, int count, IntToDoubleFunction coordinate) {
        return known > 0
                ? known
                : 1 + IntStream.range(0, count).mapToDouble(coordinate).max().orElse(0);
    }

    /** Up to {@code count} others, nearest first, between two distances that are shares of the picture's diagonal. */
    int[] of(int own, int count, double minDistance, double maxDistance) {
        double squaredDiagonal = width * width + height * height;
        double min = minDistance * minDistance * squaredDiagonal;
        double max = maxDistance * maxDistance * squaredDiagonal;
        long[] near = new long[x.length];
        int found = 0;
        for (int n = 0; n < x.length; n++) {
            float squared = (x[n] - x[own]) * (x[n] - x[own]) + (y[n] - y[own]) * (y[n] - y[own]);
            if (n != own && squared >= min && squared < max) {
                near[found++] = (long) squared << Integer.SIZE | n;
            }
        }
        Arrays.sort(near, 0, found);
        int[] nearest = new int[Math.min(found, count)];
        Arrays.setAll(nearest, n -> (int) near[n]);
        return nearest;
    }

    /** In how many cells of a coarse grid they lie. */
    int cells() {
        return (int) IntStream.range(0, x.length)
                .map(n -> (GRID + 1) * (int) Math.max(0, GRID * y[n] / height) + (int) Math.max(0, GRID * x[n] / width))
                .distinct()
                .count();
    }
}
