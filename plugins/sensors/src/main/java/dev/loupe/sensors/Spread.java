package dev.loupe.sensors;

import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.ejml.simple.SimpleSVD;

/** How some vectors lie about their mean: the main axis, and the root mean square along it and along the next. */
record Spread(Vec3 centre, Vec3 axis, double along, double across) {
    /** The median of a normal variable's absolute value, in sigmas. */
    private static final double MEDIAN_DEVIATION = 0.6745;

    static Spread of(List<Vec3> points) {
        Vec3 centre = points.stream().reduce(Vec3.ZERO, Vec3::plus).times(1.0 / points.size());
        SimpleMatrix offsets = new SimpleMatrix(Math.max(3, points.size()), 3);
        for (int i = 0; i < points.size(); i++) {
            points.get(i).minus(centre).store(offsets.getDDRM().data, i);
        }
        SimpleSVD<SimpleMatrix> axes = offsets.svd(true);
        double root = Math.sqrt(points.size());
        Vec3 axis = Vec3.at(axes.getV().transpose().getDDRM().data, 0);
        return new Spread(centre, axis, axes.getSingleValue(0) / root, axes.getSingleValue(1) / root);
    }

    /** Up to {@code most} of the numbers below {@code count}, evenly spaced. */
    static IntStream evenly(int count, int most) {
        int kept = Math.min(count, most);
        return IntStream.range(0, kept).map(i -> (int) ((long) i * count / kept));
    }

    /** The sigma of errors about 0, of which a minority may be wild. Those that are NaN do not count. */
    static double sigmaOf(DoubleStream errors) {
        return Quantiles.median(errors.filter(Double::isFinite).map(Math::abs).toArray()) / MEDIAN_DEVIATION;
    }
}
