package dev.loupe.refinement;

import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import java.util.List;
import java.util.stream.IntStream;

/** What a keyframe sees. */
final class Landmarks {
    /** Landmarks are a small patch if their median angle from their centre is less. */
    private static final double SMALL_PATCH_RADIANS = 0.2;

    private Landmarks() {}

    /** Its features that show a landmark. */
    static int[] featuresOf(MapView map, int keyframe) {
        return IntStream.range(0, map.keyframe(keyframe).features().size())
                .filter(feature -> map.landmarkAt(keyframe, feature) != MapView.NONE)
                .toArray();
    }

    static boolean areSeenBy(MapView map, int keyframe) {
        return IntStream.range(0, map.keyframe(keyframe).features().size())
                .anyMatch(feature -> map.landmarkAt(keyframe, feature) != MapView.NONE);
    }

    /** The centre of its landmarks, in its own frame; not finite if it has none. */
    static Vec3 centre(MapView map, int keyframe) {
        Window window = map.window(keyframe, 1, 0);
        return centreOf(IntStream.range(0, window.landmarkCount())
                .mapToObj(window::point)
                .toList());
    }

    /** Such a patch fixes its own place well, and the direction from which it is seen only roughly. */
    static boolean areSmallPatch(List<Vec3> pointsInCamera) {
        Vec3 centre = centreOf(pointsInCamera);
        return Quantiles.median(pointsInCamera.size(), i -> centre.angleTo(pointsInCamera.get(i)))
                < SMALL_PATCH_RADIANS;
    }

    /** The point at their median range along their mean bearing. */
    static Vec3 centreOf(List<Vec3> pointsInCamera) {
        Vec3 bearings = Vec3.ZERO;
        for (Vec3 point : pointsInCamera) {
            bearings = bearings.plus(point.unit());
        }
        double[] ranges = pointsInCamera.stream().mapToDouble(Vec3::norm).toArray();
        return bearings.unit().times(Quantiles.median(ranges));
    }
}
