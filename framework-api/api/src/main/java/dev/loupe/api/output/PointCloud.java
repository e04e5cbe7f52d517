package dev.loupe.api.output;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Vec3;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The landmarks worth showing: those of one map whose rays part by a degree or more. Immutable. */
public final class PointCloud {
    /** With less parallax a landmark is a direction more than a place. */
    private static final double MIN_PARALLAX = Math.toRadians(1);

    private static final int GREY = 0x808080;

    private final int[] landmarks;
    private final double[] points;
    private final int[] colours;

    /** Of the largest map. */
    public PointCloud(RunResult result) {
        this(result, 1);
    }

    /** Of the map with a number, as in {@link FrameResult#map}. */
    public PointCloud(RunResult result, int number) {
        MapView map = result.map();
        List<Vec3> centres = IntStream.range(0, map.keyframeCount())
                .mapToObj(id -> map.worldFromKeyframe(id).translation())
                .toList();
        landmarks = Arrays.stream(map.landmarks())
                .filter(id -> result.maps().indexOf(map.mapOf(map.observer(id, 0))) == number - 1
                        && hasParallax(map, id, centres))
                .toArray();
        points = new double[3 * landmarks.length];
        colours = new int[landmarks.length];
        // A picture may have to be read from a file.
        Map<Integer, Optional<byte[]>> coloursOf = new HashMap<>();
        for (int i = 0; i < landmarks.length; i++) {
            map.pointInWorld(landmarks[i]).store(points, i);
            int at = 3 * map.observedFeature(landmarks[i], 0);
            colours[i] = coloursOf
                    .computeIfAbsent(
                            map.observer(landmarks[i], 0),
                            keyframe -> result.picture(keyframe).map(KeyframePicture::colours))
                    .map(rgb -> (rgb[at] & 0xFF) << 16 | (rgb[at + 1] & 0xFF) << 8 | (rgb[at + 2] & 0xFF))
                    .orElse(GREY);
        }
    }

    private static boolean hasParallax(MapView map, int landmark, List<Vec3> centres) {
        Vec3 point = map.pointInWorld(landmark);
        Vec3 ray = point.minus(centres.get(map.observer(landmark, 0)));
        for (int n = map.observationCount(landmark) - 1; n > 0; n--) {
            if (ray.angleTo(point.minus(centres.get(map.observer(landmark, n)))) >= MIN_PARALLAX) {
                return true;
            }
        }
        return false;
    }

    public int size() {
        return landmarks.length;
    }

    /** The {@code i}th point's id in the map. */
    public int landmark(int i) {
        return landmarks[i];
    }

    /** In the world frame. */
    public Vec3 point(int i) {
        return Vec3.at(points, i);
    }

    /** As {@code 0xRRGGBB}, from the first keyframe that saw it; grey without that picture. */
    public int colour(int i) {
        return colours[i];
    }
}
