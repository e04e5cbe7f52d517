package dev.loupe.api.map;

import dev.loupe.api.camera.LensBend;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.MetricScale;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The reading half of a {@link MapStore}, with the same rule on threads.
 *
 * <p>Keyframes that links connect form one map, with a world frame of its own. One camera cannot measure length, so
 * each keyframe has its own unit: what is expressed in a keyframe's frame stays right when a loop or a scale
 * correction moves and resizes that keyframe in the world.
 */
public interface MapView {
    /** Stands for no keyframe, landmark or feature. */
    int NONE = -1;

    /** Keyframe ids run from 0 to one less than this. */
    int keyframeCount();

    Keyframe keyframe(int id);

    /** The correction that a tracker gives each new frame's bearings. A keyframe's own is in {@link #cameraOf}. */
    LensBend lensBend();

    /** The camera that took a keyframe. Outside a {@link StatefulMapStore}, all share one with no model. */
    default KeyframeCamera cameraOf(int keyframe) {
        return KeyframeCamera.of(0, Optional::empty).withBend(lensBend());
    }

    /** The oldest keyframe of the map that holds {@code keyframe}; it names that map. */
    int mapOf(int keyframe);

    /** Whether the world unit of a keyframe's map is the metre, as it is once the map has been rescaled. */
    boolean isMetric(int keyframe);

    /** How a keyframe's map came by its metres, and what its world frame is; empty if nobody has said. */
    default Optional<MetricScale> scaleOf(int keyframe) {
        return Optional.empty();
    }

    /** The keyframes of the map that holds {@code keyframe}, ascending. */
    default int[] members(int keyframe) {
        int map = mapOf(keyframe);
        return IntStream.range(map, keyframeCount())
                .filter(other -> mapOf(other) == map)
                .toArray();
    }

    /** A keyframe's pose in its map's world frame; the scale is world units per keyframe unit. */
    Similarity worldFromKeyframe(int keyframe);

    /** The links that end at a keyframe, oldest first. */
    List<Link> links(int keyframe);

    /** The distance in world units from the keyframe that this one was tracked from; 0 where tracking began. */
    default double trackedStep(int keyframe) {
        for (Link link : links(keyframe)) {
            if (link.b() == keyframe && link.kind() == Link.Kind.TRACKED) {
                return worldFromKeyframe(link.a())
                        .translation()
                        .distanceTo(worldFromKeyframe(keyframe).translation());
            }
        }
        return 0;
    }

    /** The ids of all landmarks, ascending. An id is never used again. */
    int[] landmarks();

    boolean hasLandmark(int landmark);

    /** The landmark that a keyframe's feature shows, or {@link #NONE}. */
    int landmarkAt(int keyframe, int feature);

    /** A keyframe's features that show no landmark. */
    default int[] freeFeatures(int keyframe) {
        return IntStream.range(0, keyframe(keyframe).features().size())
                .filter(feature -> landmarkAt(keyframe, feature) == NONE)
                .toArray();
    }

    /** A landmark's position in its map's world frame. */
    Vec3 pointInWorld(int landmark);

    /** How many keyframes see a landmark: at least one. */
    int observationCount(int landmark);

    /** The keyframe of a landmark's {@code n}th observation, counted by ascending keyframe. */
    int observer(int landmark, int n);

    /** The feature of a landmark's {@code n}th observation. */
    int observedFeature(int landmark, int n);

    /** Up to {@code count} keyframes, nearest first by distance along links, starting with {@code keyframe} itself. */
    int[] neighbourhood(int keyframe, int count);

    /**
     * A metric snapshot in the frame and unit of {@code reference}. It stops at a firewall.
     *
     * @param size how many keyframes of its {@link #neighbourhood} form the core, all of whose landmarks come along
     * @param fixedKeyframes how many further keyframes that see those landmarks come along, nearest first
     */
    Window window(int reference, int size, int fixedKeyframes);

    /** Whether several threads may read at once, for as long as none writes. */
    default boolean allowsConcurrentReads() {
        return false;
    }
}
