package dev.loupe.exporters;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.Level;
import dev.loupe.api.telemetry.MetricScale;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import org.opencv.core.Point;

/** A projection from above that fits a path into a picture. */
final class TopView {
    /** The margin round the path, as a share of its extent: room for the landmarks beside it. */
    private static final double MARGIN = 0.15;

    private final Rotation levelFromWorld;
    private final Vec3 centre;
    private final double pixelsPerUnit;
    private final int size;

    /** For at least one pose; {@code sceneRange} is how far round the path there is something to see. */
    TopView(List<Pose> path, Optional<MetricScale> scale, double sceneRange, int size) {
        this.size = size;
        levelFromWorld = Level.fromWorld(path, scale);
        DoubleSummaryStatistics across = new DoubleSummaryStatistics();
        DoubleSummaryStatistics along = new DoubleSummaryStatistics();
        for (Pose pose : path) {
            Vec3 level = levelFromWorld.apply(pose.translation());
            across.accept(level.x());
            along.accept(level.z());
        }
        centre = new Vec3(across.getMin() + across.getMax(), 0, along.getMin() + along.getMax()).times(0.5);
        double extent = Math.max(across.getMax() - across.getMin(), along.getMax() - along.getMin());
        pixelsPerUnit = size / Math.max(1e-9, extent + 2 * Math.max(MARGIN * extent, sceneRange));
    }

    double pixelsPerUnit() {
        return pixelsPerUnit;
    }

    Point pixel(Vec3 point) {
        Vec3 offset = levelFromWorld.apply(point).minus(centre).times(pixelsPerUnit);
        return new Point(size / 2.0 + offset.x(), size / 2.0 - offset.z());
    }
}
