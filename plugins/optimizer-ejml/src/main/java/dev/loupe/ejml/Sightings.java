package dev.loupe.ejml;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.BundleProblem;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** A bundle problem's observations, grouped by point and ordered by camera. */
final class Sightings {
    private final int[] firstOfPoint;
    private final int[] cameras;
    private final double[] bearings;
    private final double[] weights;

    Sightings(BundleProblem problem) {
        int count = problem.observationCount();
        int[] byCamera =
                sorted(IntStream.range(0, count).toArray(), problem::cameraOf, new int[problem.cameraCount() + 1]);
        firstOfPoint = new int[problem.pointCount() + 1];
        int[] order = sorted(byCamera, problem::pointOf, firstOfPoint);
        cameras = new int[count];
        bearings = new double[3 * count];
        weights = new double[count];
        for (int i = 0; i < count; i++) {
            cameras[i] = problem.cameraOf(order[i]);
            problem.bearing(order[i]).store(bearings, i);
            weights[i] = 1 / (problem.sigma(order[i]) * problem.sigma(order[i]));
        }
    }

    /** A stable counting sort, which leaves each key's first position in {@code starts}. */
    private static int[] sorted(int[] items, IntUnaryOperator key, int[] starts) {
        for (int item : items) {
            starts[key.applyAsInt(item)]++;
        }
        for (int k = 1; k < starts.length; k++) {
            starts[k] += starts[k - 1];
        }
        int[] order = new int[items.length];
        for (int i = items.length - 1; i >= 0; i--) {
            order[--starts[key.applyAsInt(items[i])]] = items[i];
        }
        return order;
    }

    int first(int point) {
        return firstOfPoint[point];
    }

    int end(int point) {
        return firstOfPoint[point + 1];
    }

    int camera(int sighting) {
        return cameras[sighting];
    }

    Vec3 bearing(int sighting) {
        return Vec3.at(bearings, sighting);
    }

    /** One over the squared sigma. */
    double weight(int sighting) {
        return weights[sighting];
    }
}
