package dev.loupe.io.output;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.ejml.simple.SimpleSVD;
import org.opencv.core.Point;

/** A projection from above that fits a path into a picture. */
final class TopView {
    /** The margin round the path, as a share of its extent: room for the landmarks beside it. */
    private static final double MARGIN = 0.15;

    private final Vec3 right;
    private final Vec3 ahead;
    private final double centreRight;
    private final double centreAhead;
    private final double pixelsPerUnit;
    private final int size;

    /** For at least one pose; {@code sceneRange} is how far round the path there is something to see. */
    TopView(List<Pose> path, double sceneRange, int size) {
        this.size = size;
        Vec3 down = down(path);
        Vec3 sideways = path.get(0).rotation().apply(new Vec3(1, 0, 0));
        Vec3 level = sideways.minus(down.times(down.dot(sideways)));
        right = level.norm() > 0.1 ? level.unit() : down.perpendicular();
        ahead = right.cross(down);
        DoubleSummaryStatistics across =
                path.stream().mapToDouble(pose -> pose.translation().dot(right)).summaryStatistics();
        DoubleSummaryStatistics along =
                path.stream().mapToDouble(pose -> pose.translation().dot(ahead)).summaryStatistics();
        centreRight = (across.getMin() + across.getMax()) / 2;
        centreAhead = (along.getMin() + along.getMax()) / 2;
        double extent = Math.max(across.getMax() - across.getMin(), along.getMax() - along.getMin());
        pixelsPerUnit = size / Math.max(1e-9, extent + 2 * Math.max(MARGIN * extent, sceneRange));
    }

    /** The normal of the path's plane if it clearly has one; otherwise the camera's own mean downward axis. */
    private static Vec3 down(List<Pose> path) {
        Vec3 sum = path.stream()
                .map(pose -> pose.rotation().apply(new Vec3(0, 1, 0)))
                .reduce(Vec3.ZERO, Vec3::plus);
        Vec3 cameraDown = sum.norm() > 1e-6 ? sum.unit() : new Vec3(0, 1, 0);
        Vec3 centre = path.stream()
                .map(Pose::translation)
                .reduce(Vec3.ZERO, Vec3::plus)
                .times(1.0 / path.size());
        SimpleMatrix offsets = new SimpleMatrix(Math.max(3, path.size()), 3);
        IntStream.range(0, path.size())
                .forEach(i -> path.get(i).translation().minus(centre).store(offsets.getDDRM().data, i));
        SimpleSVD<SimpleMatrix> axes = offsets.svd(true);
        if (axes.getSingleValue(1) <= 0.1 * axes.getSingleValue(0)
                || axes.getSingleValue(2) > 0.1 * axes.getSingleValue(1)) {
            return cameraDown;
        }
        Vec3 normal = Vec3.at(axes.getV().transpose().getDDRM().data, 2);
        return normal.times(Math.copySign(1, normal.dot(cameraDown)));
    }

    double pixelsPerUnit() {
        return pixelsPerUnit;
    }

    Point pixel(Vec3 point) {
        return new Point(
                size / 2.0 + (point.dot(right) - centreRight) * pixelsPerUnit,
                size / 2.0 - (point.dot(ahead) - centreAhead) * pixelsPerUnit);
    }
}
