package dev.loupe.refinement;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Which keyframes should see the same things, by their poses as they are now. */
final class Overlaps {
    private static final int MAX_SAMPLED_LANDMARKS = 24;
    private static final double MIN_VISIBLE_SHARE = 0.25;
    private static final double MAX_DISTANCE_IN_RANGES = 2;

    /** How unlike two views of a point may be: the angle between them in radians, and the ratio of their ranges. */
    record Likeness(double angle, double sizeRatio) {
        /** What a plain descriptor bears. */
        static final Likeness CLOSE = new Likeness(Math.toRadians(30), 1.5);

        /** What it bears once the picture is rectified. */
        static final Likeness LOOSE = new Likeness(Math.toRadians(50), 2.5);
    }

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

    private final RefinementContext context;
    private final MapView map;

    private final List<Viewpoint> viewpoints;

    Overlaps(RefinementContext context) {
        this.context = context;
        map = context.store();
        viewpoints = IntStream.range(0, map.keyframeCount())
                .mapToObj(this::viewpoint)
                .toList();
    }

    private Viewpoint viewpoint(int keyframe) {
        Pose pose = map.worldFromKeyframe(keyframe).rigid();
        int[] mapped = Landmarks.featuresOf(map, keyframe);
        int count = Math.min(MAX_SAMPLED_LANDMARKS, mapped.length);
        List<Vec3> points = IntStream.range(0, count)
                .mapToObj(n -> map.pointInWorld(map.landmarkAt(keyframe, mapped[n * mapped.length / count])))
                .toList();
        Vec3 centre = pose.translation();
        Vec3 gaze = Landmarks.centreOf(
                points.stream().map(point -> point.minus(centre)).toList());
        return new Viewpoint(pose.inverse(), centre, points, centre.plus(gaze));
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
                                < MAX_DISTANCE_IN_RANGES * viewpoints.get(other).range()
                        && map.mapOf(other) == map.mapOf(keyframe))
                .mapToObj(other ->
                        new Overlap(other, share(viewpoints.get(other), here, context.camera(keyframe), likeness)))
                .filter(overlap -> overlap.share() >= MIN_VISIBLE_SHARE)
                .sorted(Comparator.comparingDouble(overlap -> -overlap.share()))
                .toList();
    }

    /** The keyframes of its map that face the same way and whose landmarks are near its own, the nearest first. */
    List<Integer> facingAlike(int keyframe, IntPredicate eligible) {
        Viewpoint here = viewpoints.get(keyframe);
        ToDoubleFunction<Integer> gap = other -> viewpoints.get(other).middle().distanceTo(here.middle());
        return IntStream.range(0, keyframe)
                .filter(other -> gap.applyAsDouble(other) < MAX_DISTANCE_IN_RANGES * here.range()
                        && map.mapOf(other) == map.mapOf(keyframe)
                        && viewpoints.get(other).gaze().angleTo(here.gaze()) < Likeness.LOOSE.angle()
                        && eligible.test(other))
                .boxed()
                .sorted(Comparator.comparingDouble(gap))
                .toList();
    }

    private static double share(Viewpoint from, Viewpoint to, CameraModel camera, Likeness likeness) {
        double[] pixel = new double[2];
        double side = Math.cos(likeness.angle());
        int seen = 0;
        for (Vec3 point : from.points()) {
            Vec3 first = point.minus(from.centre());
            Vec3 second = point.minus(to.centre());
            double ratio = first.norm() / second.norm();
            boolean alike = first.unit().dot(second.unit()) > side && Math.max(ratio, 1 / ratio) < likeness.sizeRatio();
            seen += alike && camera.project(to.cameraFromWorld().apply(point), pixel) ? 1 : 0;
        }
        return (double) seen / from.points().size();
    }
}
