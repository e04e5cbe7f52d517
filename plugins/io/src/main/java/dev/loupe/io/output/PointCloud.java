package dev.loupe.io.output;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.RunResult;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The landmarks worth showing. */
final class PointCloud {
    /** With less parallax a landmark is a direction more than a place. */
    private static final double MIN_PARALLAX = Math.toRadians(1);

    private PointCloud() {}

    /** The points of the largest map whose first and last rays part enough. */
    static List<Vec3> of(RunResult result) {
        MapView map = result.map();
        List<Vec3> points = new ArrayList<>();
        for (int landmark : map.landmarks()) {
            int first = map.observer(landmark, 0);
            if (result.maps().indexOf(map.mapOf(first)) == 0) {
                Vec3 point = map.pointInWorld(landmark);
                Vec3 ray = point.minus(map.worldFromKeyframe(first).translation());
                if (IntStream.range(1, map.observationCount(landmark))
                        .anyMatch(n -> ray.angleTo(point.minus(map.worldFromKeyframe(map.observer(landmark, n))
                                        .translation()))
                                >= MIN_PARALLAX)) {
                    points.add(point);
                }
            }
        }
        return points;
    }
}
