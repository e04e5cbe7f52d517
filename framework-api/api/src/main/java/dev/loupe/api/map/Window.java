package dev.loupe.api.map;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * An immutable metric snapshot of part of a map, in the frame and unit of its first keyframe. The core's keyframes
 * come first, then the fixed keyframes, which hold the core in place when it is refined.
 */
public final class Window {
    private final long revision;
    private final int[] keyframes;
    private final int coreSize;
    private final List<Similarity> poses;
    private final int[] landmarks;
    private final double[] points;

    /**
     * For stores. Takes over the arrays.
     *
     * @param revision by which the store later tells whether anything has moved since
     * @param points an x, y, z triple for each landmark
     */
    public Window(
            long revision,
            int[] keyframes,
            int coreSize,
            List<Similarity> windowFromKeyframes,
            int[] landmarks,
            double[] points) {
        this.revision = revision;
        this.keyframes = keyframes;
        this.coreSize = coreSize;
        this.poses = List.copyOf(windowFromKeyframes);
        this.landmarks = landmarks;
        this.points = points;
    }

    public long revision() {
        return revision;
    }

    /** The keyframes of the core and the fixed ones together. */
    public int keyframeCount() {
        return keyframes.length;
    }

    public int coreSize() {
        return coreSize;
    }

    /** The id of the window's {@code i}th keyframe. */
    public int keyframe(int i) {
        return keyframes[i];
    }

    /** The place here of the keyframe with an id, or -1. */
    public int placeOf(int keyframe) {
        return IntStream.range(0, keyframes.length)
                .filter(i -> keyframes[i] == keyframe)
                .findFirst()
                .orElse(-1);
    }

    public Similarity windowFromKeyframe(int i) {
        return poses.get(i);
    }

    /** The {@code i}th keyframe's camera pose, in the window's unit. */
    public Pose cameraFromWindow(int i) {
        return poses.get(i).rigid().inverse();
    }

    public int landmarkCount() {
        return landmarks.length;
    }

    /** The id of the window's {@code i}th landmark. */
    public int landmark(int i) {
        return landmarks[i];
    }

    /** The {@code i}th landmark's position in the window. */
    public Vec3 point(int i) {
        return Vec3.at(points, i);
    }

    /** This window with new poses for its core and new positions for its landmarks, both by their place here. */
    public Window refined(IntFunction<Pose> cameraFromWindow, IntFunction<Vec3> point) {
        List<Similarity> moved = new ArrayList<>(poses);
        for (int i = 0; i < coreSize; i++) {
            Similarity pose = cameraFromWindow.apply(i).inverse().toSimilarity();
            moved.set(i, pose.withScale(poses.get(i).scale()));
        }
        double[] positions = new double[points.length];
        for (int i = 0; i < landmarks.length; i++) {
            point.apply(i).store(positions, i);
        }
        return new Window(revision, keyframes, coreSize, moved, landmarks, positions);
    }
}
