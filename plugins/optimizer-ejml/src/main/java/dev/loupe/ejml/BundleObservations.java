package dev.loupe.ejml;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.BundleProblem;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A bundle problem's observations, grouped by point and ordered by camera. A set of intrinsics counts as one more
 * camera, with one entry after those of each point that depends on it.
 */
final class BundleObservations {
    private final int[] firstOfPoint;
    private final int[] endOfMeasured;
    private final int[] cameras;
    private final int[] observations;
    private final double[] bearings;
    private final double[] weights;

    BundleObservations(BundleProblem problem) {
        int measured = problem.observationCount();
        int sets = problem.intrinsics().size();
        long[] pairs = IntStream.range(0, sets == 0 ? 0 : measured)
                .boxed()
                .flatMapToLong(o -> problem.intrinsicsJacobian(o).stream()
                        .mapToLong(jacobian -> (long) problem.pointOf(o) * sets + jacobian.set()))
                .distinct()
                .toArray();
        IntUnaryOperator cameraOf =
                i -> i < measured ? problem.cameraOf(i) : problem.cameraCount() + (int) (pairs[i - measured] % sets);
        int count = measured + pairs.length;
        int[] byCamera =
                sorted(IntStream.range(0, count).toArray(), cameraOf, new int[problem.cameraCount() + sets + 1]);
        firstOfPoint = new int[problem.pointCount() + 1];
        observations = sorted(
                byCamera, i -> i < measured ? problem.pointOf(i) : (int) (pairs[i - measured] / sets), firstOfPoint);
        endOfMeasured = Arrays.copyOf(firstOfPoint, problem.pointCount());
        cameras = new int[count];
        bearings = new double[3 * count];
        weights = new double[count];
        for (int i = 0; i < count; i++) {
            int observation = observations[i];
            cameras[i] = cameraOf.applyAsInt(observation);
            if (observation < measured) {
                problem.bearing(observation).store(bearings, i);
                weights[i] = 1 / (problem.sigma(observation) * problem.sigma(observation));
                endOfMeasured[problem.pointOf(observation)] = i + 1;
            }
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

    /** Where a point's observations end, and the entries of its intrinsics begin. */
    int endOfMeasured(int point) {
        return endOfMeasured[point];
    }

    /** Its number in the problem. */
    int observation(int observation) {
        return observations[observation];
    }

    /** The entry of a point for the intrinsics that count as some camera. */
    int entryOf(int point, int camera) {
        return Arrays.binarySearch(cameras, endOfMeasured(point), end(point), camera);
    }

    int camera(int observation) {
        return cameras[observation];
    }

    Vec3 bearing(int observation) {
        return Vec3.at(bearings, observation);
    }

    /** One over the squared sigma. */
    double weight(int observation) {
        return weights[observation];
    }
}
