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

    private final Vec3 right;
    private final Vec3 ahead;
    private final double centreRight;
    private final double centreAhead;
    private final double pixelsPerUnit;
    private final int size;

    /** For at least one pose; {@code sceneRange} is how far round the path there is something to see. */
    TopView(List<Pose> path, Optional<MetricScale> scale, double sceneRange, int size) {
        this.size = size;
        Rotation worldFromLevel = Level.fromWorld(path, scale).inverse();
        right = worldFromLevel.apply(new Vec3(1, 0, 0));
        ahead = worldFromLevel.apply(new Vec3(0, 0, 1));
        DoubleSummaryStatistics across =
                path.stream().mapToDouble(pose -> pose.translation().dot(right)).summaryStatistics();
        DoubleSummaryStatistics along =
                path.stream().mapToDouble(pose -> pose.translation().dot(ahead)).summaryStatistics();
        centreRight = (across.getMin() + across.getMax()) / 2;
        centreAhead = (along.getMin() + along.getMax()) / 2;
        double extent = Math.max(across.getMax() - across.getMin(), along.getMax() - along.getMin());
        pixelsPerUnit = size / Math.max(1e-9, extent + 2 * Math.max(MARGIN * extent, sceneRange));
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
