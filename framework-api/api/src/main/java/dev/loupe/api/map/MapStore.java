package dev.loupe.api.map;

import dev.loupe.api.camera.CameraCorrection;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.MetricScale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/**
 * Holds keyframes, landmarks, observations and links; hands out a local metric {@link Window} and takes it back
 * refined. Only the frame loop's thread may use it: background work gets a window or a {@link Keyframe}.
 *
 * <p>Parts get a pipeline's store inside a {@link StatefulMapStore}, which keeps the scales and the cameras.
 */
public interface MapStore extends MapView {
    /**
     * Starts a new map whose world frame is this keyframe's, and returns the keyframe's id. Each keyframe of a saved
     * map is loaded by this and {@link #link}, with a black image of its camera's size.
     */
    int startMap(Frame frame, Features features);

    /** Adds a keyframe with its parent's unit, linked to that parent, and returns its id. */
    int addKeyframe(Frame frame, Features features, int parent, Pose parentFromKeyframe);

    /**
     * Gives a keyframe more features, numbered after those that it has. Their descriptors are of the same kind.
     *
     * @return false, with no change, if this store cannot
     */
    default boolean addFeatures(int keyframe, Features more) {
        return false;
    }

    /** Adds a landmark that a keyframe's free feature shows, anchored in that keyframe, and returns its id. */
    int addLandmark(int keyframe, int feature, Vec3 pointInKeyframe);

    /**
     * Records that a feature shows a landmark of the same map.
     *
     * @return false, with no change, if the feature is taken or the keyframe already sees the landmark
     */
    boolean observe(int landmark, int keyframe, int feature);

    /** Removes a keyframe's observation of a landmark, if it has one. A landmark goes with its last observation. */
    void forget(int landmark, int keyframe);

    void removeLandmark(int landmark);

    /** Moves the observations of {@code duplicate} to {@code kept}, and removes it. */
    void mergeLandmarks(int kept, int duplicate);

    /** Adds to the {@link #lensBend}, and corrects every keyframe's bearings alike. Poses and landmarks stay. */
    void bendLens(LensBend change);

    /**
     * As {@link #bendLens(LensBend)}, but corrects only some keyframes. A {@link StatefulMapStore} calls it to spare
     * those of other cameras.
     *
     * @return false, with no change, if this store cannot
     */
    default boolean bendLens(LensBend change, IntPredicate keyframes) {
        return false;
    }

    /**
     * Gives every keyframe the bearings and sigmas that another camera has at its keypoints, and sets the
     * {@link #lensBend} to none. Poses and landmarks stay.
     *
     * @return false, with no change, if this store cannot
     */
    default boolean recalibrate(CameraModel camera) {
        return false;
    }

    /**
     * Gives one keyframe the bearings that a camera has at its keypoints, bent by {@code bend}. That is how a rolling
     * shutter's skew is taken out of them.
     *
     * @return false, with no change, if this store cannot
     */
    default boolean recalibrate(int keyframe, CameraModel camera, LensBend bend) {
        return false;
    }

    /** Sets the correction of a keyframe's {@link #cameraOf camera}. Only a {@link StatefulMapStore} keeps it. */
    default void setCorrection(int keyframe, CameraCorrection correction) {}

    /**
     * Adds a link. One between two maps joins them, in the world frame of the older. {@link StatefulMapStore#link}
     * keeps the younger's where that means more.
     */
    void link(Link link);

    /**
     * Takes back a window with refined core poses and landmarks. Keyframes and landmarks added since it was handed
     * out move with their parents and anchors.
     *
     * @return false, with no change, if anything in the store was moved since the window was handed out
     */
    boolean update(Window refined);

    /**
     * Moves keyframes to new world-from-keyframe poses, each with the landmarks anchored in it. Others stay where they
     * are, and every link at a moved keyframe comes to agree with the world poses.
     */
    void reposition(Map<Integer, Similarity> worldFromKeyframes);

    /** Moves the whole map of a keyframe into another world frame. */
    default void transform(int keyframe, Similarity newFromOldWorld) {
        Map<Integer, Similarity> poses = new TreeMap<>();
        for (int member : members(keyframe)) {
            poses.put(member, newFromOldWorld.times(worldFromKeyframe(member)));
        }
        reposition(poses);
    }

    /** Declares that the world unit of a keyframe's map is the metre, and moves nothing. */
    default void markMetric(int keyframe) {
        if (!isMetric(keyframe)) {
            // For a store that does not override this: resizing calls a map metric, even to the size that it has.
            int[] members = members(keyframe);
            int last = members[members.length - 1];
            resize(new TreeMap<>(Map.of(last, worldFromKeyframe(last).scale())));
        }
    }

    /** Calls {@link #markMetric}, and states the {@link #scaleOf scale}. Only a {@link StatefulMapStore} keeps it. */
    default void setScale(int keyframe, MetricScale scale) {
        markMetric(keyframe);
    }

    /**
     * Parts the keyframes from {@code first} on, in its map, from the older ones: the links between them become
     * firewalls, and a landmark seen from both sides is split in two.
     */
    void firewall(int first);

    /**
     * Sets a {@link #firewall}, makes all lengths from {@code first} on {@code factor} times longer, and calls the map
     * metric.
     */
    void rescale(int first, double factor);

    /**
     * Gives some keyframes of one map a new world scale, with no firewall, and calls the map metric. The step to each
     * from the keyframe that it was tracked from grows alike; later keyframes grow as that keyframe does.
     */
    void resize(SortedMap<Integer, Double> metresPerUnit);
}
