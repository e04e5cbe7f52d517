package dev.loupe.api.output;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.MetricScale;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.ejml.simple.SimpleSVD;

/** Finds which way is down. A map's world frame is its first camera's, which may be tilted. */
public final class Level {
    private Level() {}

    /** The turn into a frame whose y points down and whose x is to the right of the first of some camera poses. */
    public static Rotation fromWorld(List<Pose> path) {
        if (path.isEmpty()) {
            return Rotation.IDENTITY;
        }
        Vec3 down = down(path);
        Vec3 sideways = path.get(0).rotation().apply(new Vec3(1, 0, 0));
        Vec3 level = sideways.minus(down.times(down.dot(sideways)));
        Vec3 right = level.norm() > 0.1 ? level.unit() : down.perpendicular();
        double[] rows = new double[9];
        right.store(rows, 0);
        down.store(rows, 1);
        right.cross(down).store(rows, 2);
        return Rotation.ofMatrix(rows);
    }

    /** The same for a map. If its z is known to point up, that is used, and its y (north, with GPS) lies ahead. */
    public static Rotation fromWorld(List<Pose> path, Optional<MetricScale> scale) {
        return scale.filter(MetricScale::isLevel).isPresent()
                ? Rotation.exp(new Vec3(Math.PI / 2, 0, 0))
                : fromWorld(path);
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
}
