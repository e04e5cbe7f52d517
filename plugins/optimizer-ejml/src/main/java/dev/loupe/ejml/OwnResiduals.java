package dev.loupe.ejml;

import dev.loupe.api.math.Pose;
import dev.loupe.api.optimize.Residuals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A problem's {@link Residuals}, differentiated numerically. Their unknowns fill further nodes.
 *
 * @param firstNode the first of those
 * @param side the unknowns of a node
 */
record OwnResiduals(Residuals residuals, int firstNode, int side) {
    /** For central differences, as a share of one plus the value. */
    private static final double STEP = 1e-6;

    /** The cameras at one estimate. */
    interface Poses {
        Pose worldFromCamera(int camera);

        /** After a step of its own unknowns. */
        Pose worldFromCamera(int camera, double[] step);

        /** How many of the first of them move its pose. */
        default int freedoms(int camera) {
            return 6;
        }
    }

    /** Of the whole problem. */
    int nodeCount() {
        return firstNode + (residuals.unknowns().size() + side - 1) / side;
    }

    double[] start() {
        return residuals.unknowns().stream().mapToDouble(Double::doubleValue).toArray();
    }

    void couple(Unknowns unknowns) {
        for (Residuals.Term term : residuals.terms()) {
            List<Integer> nodes = Stream.concat(
                            term.cameras().stream(), term.unknowns().stream().map(own -> firstNode + own / side))
                    .toList();
            nodes.forEach(a -> nodes.forEach(b -> unknowns.couple(a, b)));
        }
    }

    private int placeOf(int own, int[] unknownOfNode) {
        return side * unknownOfNode[firstNode + own / side] + own % side;
    }

    double[] stepped(double[] values, double[] steps, int[] unknownOfNode) {
        return IntStream.range(0, values.length)
                .mapToDouble(own -> values[own] + steps[placeOf(own, unknownOfNode)])
                .toArray();
    }

    double cost(Poses poses, double[] values) {
        double cost = 0;
        for (Residuals.Term term : residuals.terms()) {
            cost += Math.pow(term.function().error(posesOf(term, poses), valuesOf(term, values)), 2);
        }
        return cost;
    }

    private static List<Pose> posesOf(Residuals.Term term, Poses poses) {
        return term.cameras().stream().map(poses::worldFromCamera).collect(Collectors.toCollection(ArrayList::new));
    }

    private static double[] valuesOf(Residuals.Term term, double[] values) {
        return term.unknowns().stream().mapToDouble(own -> values[own]).toArray();
    }

    List<Prior> linearised(Poses poses, double[] values, int[] unknownOfNode) {
        return residuals.terms().stream()
                .map(term -> linearised(term, poses, values, unknownOfNode))
                .toList();
    }

    private Prior linearised(Residuals.Term term, Poses poses, double[] values, int[] unknownOfNode) {
        IntStream.Builder places = IntStream.builder();
        DoubleStream.Builder slopes = DoubleStream.builder();
        for (int n = 0; n < term.cameras().size(); n++) {
            int nth = n;
            int camera = term.cameras().get(n);
            for (int k = 0; unknownOfNode[camera] >= 0 && k < poses.freedoms(camera); k++) {
                int axis = k;
                places.add(side * unknownOfNode[camera] + k);
                slopes.add(slope(
                        k < 3 ? poses.worldFromCamera(camera).translation().norm() : 0, change -> {
                            double[] step = new double[side];
                            step[axis] = change;
                            List<Pose> moved = posesOf(term, poses);
                            moved.set(nth, poses.worldFromCamera(camera, step));
                            return term.function().error(moved, valuesOf(term, values));
                        }));
            }
        }
        for (int n = 0; n < term.unknowns().size(); n++) {
            int nth = n;
            int own = term.unknowns().get(n);
            places.add(placeOf(own, unknownOfNode));
            slopes.add(slope(values[own], change -> {
                double[] moved = valuesOf(term, values);
                moved[nth] += change;
                return term.function().error(posesOf(term, poses), moved);
            }));
        }
        double error = term.function().error(posesOf(term, poses), valuesOf(term, values));
        Prior prior = new Prior(places.build().toArray(), slopes.build().toArray(), error, 1);
        if (!Double.isFinite(error + Arrays.stream(prior.slopes()).sum())) {
            throw new IllegalArgumentException(
                    "the residual " + term.function().getClass().getName() + " is not finite");
        }
        return prior;
    }

    private static double slope(double value, DoubleUnaryOperator errorAfter) {
        double step = STEP * (1 + Math.abs(value));
        return (errorAfter.applyAsDouble(step) - errorAfter.applyAsDouble(-step)) / (2 * step);
    }
}
