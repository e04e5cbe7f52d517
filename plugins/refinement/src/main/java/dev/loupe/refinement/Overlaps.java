package dev.loupe.refinement;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.toolkit.loop.Drift;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Which keyframes should see the same things, by their poses as they are now. */
final class Overlaps {
    private static final int SAMPLES = 24;
    private static final int MOST_ALIKE = 3;
    private static final int APART = 3;

    /** How unlike two views of a point may be: the angle between them in radians, and the ratio of their ranges.
     */
    record Likeness(double angle, double sizeRatio) {
        /** What a plain descriptor bears. */
        static final Likeness CLOSE = new Likeness(Math.toRadians(30), 1.5);

        /** What it bears once the picture is rectified. */
        static final Likeness LOOSE = new Likeness(Math.toRadians(50), 2.5);
    }

    private static final double LEAST_SHARE = 0.25;

    /**
     * An earlier keyframe with a like view.
     *
     * @param share of its landmarks that should be in view
     */
    record Overlap(int keyframe, double share) {}

    /** In the world frame. The middle of its landmarks is not finite if it has none. */
    private record Viewpoint(Pose cameraFromWorld, Vec3 centre, List<Vec3> points, Vec3 middle) {
        double range() {
            return middle.distanceTo(centre);
        }

        Vec3 gaze() {
            return middle.minus(centre);
        }
    }

    private final MapView map;
    private final IntFunction<CameraModel> cameras;
    private final List<Viewpoint> viewpoints;

    Overlaps(MapView map, IntFunction<CameraModel> cameras) {
        this.map = map;
        this.cameras = cameras;
        viewpoints = IntStream.range(0, map.keyframeCount())
                .mapToObj(this::viewpoint)
                .toList();
    }

    private Viewpoint viewpoint(int keyframe) {
        Pose pose = map.worldFromKeyframe(keyframe).rigid();
        int[] landmarks = landmarksOf(map, keyframe);
        int count = Math.min(SAMPLES, landmarks.length);
        List<Vec3> points = IntStream.range(0, count)
                .mapToObj(n -> map.pointInWorld(landmarks[n * landmarks.length / count]))
                .toList();
        return new Viewpoint(
                pose.inverse(),
                pose.translation(),
                points,
                pose.translation()
                        .plus(Drift.middleOf(points.stream()
                                .map(point -> point.minus(pose.translation()))
                                .toList())));
    }

    static int[] landmarksOf(MapView map, int keyframe) {
        return IntStream.range(0, map.keyframe(keyframe).features().size())
                .map(feature -> map.landmarkAt(keyframe, feature))
                .filter(landmark -> landmark != MapView.NONE)
                .toArray();
    }

    /** The median range of a keyframe's landmarks, in its own unit; NaN if it has none. */
    double sceneRange(int keyframe) {
        return viewpoints.get(keyframe).range()
                / map.worldFromKeyframe(keyframe).scale();
    }

    /** The earlier keyframes of its map, the largest overlap first. */
    List<Overlap> before(int keyframe, Likeness likeness) {
        Viewpoint here = viewpoints.get(keyframe);
        return IntStream.range(0, keyframe)
                .filter(other -> viewpoints.get(other).centre().distanceTo(here.centre())
                                < 2 * viewpoints.get(other).range()
                        && map.mapOf(other) == map.mapOf(keyframe))
                .mapToObj(other ->
                        new Overlap(other, share(viewpoints.get(other), here, cameras.apply(keyframe), likeness)))
                .filter(overlap -> overlap.share() >= LEAST_SHARE)
                .sorted(Comparator.comparingDouble(overlap -> -overlap.share()))
                .toList();
    }

    /** Of some keyframes of its map that look the same way, a few whose landmarks are nearest to its own, if drift could explain the gap. They are not neighbours, which would fail alike. */
    List<Integer> lookingAlike(int keyframe, IntStream others) {
        Viewpoint here = viewpoints.get(keyframe);
        ToDoubleFunction<Integer> gap = other -> viewpoints.get(other).middle().distanceTo(here.middle());
        List<Integer> chosen = new ArrayList<>();
        others.boxed()
                .filter(other -> gap.applyAsDouble(other) < 2 * here.range()
                        && map.mapOf(other) == map.mapOf(keyframe)
                        && viewpoints.get(other).gaze().angleTo(here.gaze()) < Likeness.LOOSE.angle())
                .sorted(Comparator.comparingDouble(gap))
                .forEachOrdered(other -> {
                    if (chosen.size() < MOST_ALIKE
                            && chosen.stream().allMatch(taken -> Math.abs(taken - other) >= APART)) {
                        chosen.add(other);
                    }
                });
        return chosen;
    }

    private static double share(Viewpoint from, Viewpoint to, CameraModel camera, Likeness likeness) {
        double[] pixel = new double[2];
        double side = Math.cos(likeness.angle());
        int seen = 0;
        for (Vec3 point : from.points()) {
            Vec3 first = point.minus(from.centre());
            Vec3 second = point.minus(to.centre());
            double ratio = first.norm() / second.norm();
            seen += first.unit().dot(second.unit()) > side
                            && Math.max(ratio, 1 / ratio) < likeness.sizeRatio()
                            && camera.project(to.cameraFromWorld().apply(point), pixel)
                    ? 1
                    : 0;
        }
        return (double) seen / from.points().size();
    }
}
